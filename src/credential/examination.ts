import type { Fetch } from '../base/download.ts';
import type { Json, JsonObject } from '../base/json.ts';
import type { TrustList } from './trust-list.ts';
import type { Verdict } from './verdict.ts';

/**
 * Something fetched to judge a credential: a controller document, a status list, a calendar's
 * proof or a block header. Kept with the credential, it lets the same judgement be made offline.
 */
export interface Answer {
  /** What was asked, whoever answered. Usually the address itself. */
  name: string;
  url: string;
  fetchedAt: string;
  /** The response body, in base64. */
  body: string;
}

/** How evidence compared with a file that was at hand. It is kept as an answer. */
export interface FileCheck {
  /** The file's raw CID. */
  cid: string;
  outcome: 'pass' | 'fail' | 'unknown';
  checkedAt: string;
  /** What else was found, in sentences. */
  note?: string;
  /** The file only holds the one that the evidence is about. */
  isContainer?: boolean;
}

/** An answer, and the check that rests on it. */
export interface Ground {
  check: 'issuer' | 'revocation' | 'timestamp';
  answer: Answer;
}

export interface VerifyOptions {
  /** The moment at which dates are judged. Now, by default. */
  now?: Date;
  /** The file that the evidence should be about. `checks.binding` says whether it is. */
  file?: Blob | Uint8Array;
  /** 32-byte keys to try on encrypted values. */
  keys?: Uint8Array[];
  /**
   * JSON-LD contexts by URL. One that is bundled cannot be replaced. For Open Badges' unversioned
   * `context.json`, each is one more version to try; give several as `URL#label`.
   */
  contexts?: Record<string, JsonObject>;
  /** The lists that confirm signers' certificates. None is built in. */
  trustLists?: TrustList[];
  /** Answers from an earlier online check. */
  answers?: Answer[];
  /** Allows requests, through this function alone. Without it nothing is fetched. */
  fetch?: Fetch;
  /** Hosts that may be asked even at an address in `needsConsent`. */
  allowHosts?: string[];
  /** The Esplora-compatible service that is asked for Bitcoin block headers. */
  blockExplorer?: string;
  /** The OpenTimestamps calendars that may be asked, instead of the usual ones. */
  calendars?: string[];
}

/** Whether an Ed25519 signature holds. */
export type SignatureCheck = (
  key: CryptoKey,
  message: Uint8Array,
  signature: Uint8Array,
) => Promise<boolean>;

/** A count of the costly checking that has been done. */
export interface Work {
  done: number;
}

export interface ExamineOptions extends VerifyOptions {
  /** Stands in for WebCrypto's check of attestations' signatures. */
  checkSignature?: SignatureCheck;
  /** Which of `keys` to try first on a ciphertext. Starling makes a key for every value. */
  keyByLabel?: Map<string, Uint8Array>;
  /** Shared by all the credentials of one input from a stranger, so that their sum is bounded. */
  inputWork?: Work;
}

/** What a credential's OpenTimestamps proof shows. */
export interface TimestampDetails {
  state: 'confirmed' | 'pending' | 'unchecked' | 'failed';
  message: string;
  /**
   * For `confirmed`: the block's time, its height, and the service that gave that height. Without
   * `heightFrom` the header came with the credential, and only its work is proven.
   */
  existedBy?: string;
  height?: number;
  heightFrom?: string;
}

/** Something that a file was made from, as its signer describes it. */
export interface Ingredient {
  title?: string;
  mediaType?: string;
  /** `parentOf`, `componentOf` or `inputTo`. */
  relationship?: string;
  /** The position of the ingredient that it went into. Absent if it went into the file itself. */
  usedIn?: number;
  /** The name in the certificate that signed its own history. No trust list was asked. */
  statedSigner?: string;
  aiGenerated?: boolean;
  /** A name for `Examination.thumbnail`. */
  thumbnail?: string;
  /** Codes for what is wrong with its own history. */
  flaws: string[];
}

/** A raster image, whose type was told from its bytes. */
export interface Thumbnail {
  mediaType: string;
  bytes: Uint8Array;
}

/** What a wallet needs beyond the verdict. Proven only as far as the verdict's checks say. */
export interface Details {
  /** What people call its format. */
  formatTitle?: string;
  /** The credential's own id, if it has one. */
  id?: string;
  /** The signed `name` and `description`: text by language tag, with `''` for no language. */
  name?: Record<string, string>;
  description?: Record<string, string>;
  /** The signed name that the issuer gives itself. Anyone can call themselves anything. */
  issuerName?: Record<string, string>;
  /** The `name` as written, while its signature can be neither confirmed nor refuted. */
  statedName?: Record<string, string>;
  types: string[];
  /** The same types as IRIs, where a context defines them. */
  expandedTypes: string[];
  /** The attribute that an Authenticated Attributes credential states, even while sealed. */
  attribute?: string;
  /** When the signer says that it signed. */
  claimedTime?: string;
  validFrom?: string;
  validUntil?: string;
  /** `sealed`: the bytes hold a ciphertext. `opened`: they hold a once-encrypted value in clear. */
  encryption?: 'sealed' | 'opened';
  /** The encrypted value has a salt, which its claim leaves out. Known only once it is opened. */
  salted?: boolean;
  /** The issuer's signed wish that the credential not be passed on. */
  nonTransferable?: boolean;
  /** The signed `cnf`: the JWK thumbprint of the key that its holder must prove. */
  holderKey?: string;
  /** The bytes are an original, made for copies that show fewer claims. It may be a broken one. */
  isSelective?: boolean;
  /** The signed identifiers of its entries in status lists. */
  statusIds?: string[];
  /** Context URLs that must be added before the proof can be checked. */
  missingContexts?: string[];
  /** Addresses that an online check would ask. */
  onlineChecks?: string[];
  /**
   * Addresses that the issuer does not name, or that are on loopback while it is elsewhere. Each is
   * asked only if its host is in `allowHosts`.
   */
  needsConsent?: string[];
  /** When the issuer’s key list, and the status list, that the verdict rests on were fetched. */
  issuerCheckedAt?: string;
  revocationCheckedAt?: string;
  timestamp?: TimestampDetails;
  /** When a confirmed timestamp authority saw the signature. */
  stampedAt?: string;
  /** For evidence that a file carries: the times at hand on which `checks.binding` rests. */
  fileChecks?: FileCheck[];
  /** The list that `signer.list` names. */
  trustList?: Pick<TrustList, 'name' | 'kind' | 'date'>;
  /** The address at which the file says that its evidence is. */
  remoteManifest?: string;
  /** Each stands after the one that it went into. */
  ingredients?: Ingredient[];
  /** A name for `Examination.thumbnail`. */
  thumbnail?: string;
}

/** A securing mechanism, as a request names it: an embedded proof, or an envelope. */
export type Securing =
  { type: string; cryptosuite?: string } | { mediaType: string; algorithm?: string };

/** Where a claim lies in `Examination.matchable()`: members by name, and items by position. */
export type ClaimPath = (string | number)[];

export interface PlacedClaim {
  path: ClaimPath;
  /** Without any optional claim that lies inside it. */
  value: Json;
}

/** What a holder can choose about a credential that is shown claim by claim. */
export interface Disclosable {
  /** Each leaves only if it is chosen. One that lies inside another follows it, and takes it along. */
  optional: PlacedClaim[];
  /** These leave whatever is chosen. */
  mandatory: PlacedClaim[];
  /** Two sites can tell that they saw the same credential, whatever was withheld. */
  isLinkable: boolean;
}

/** What a holder's proof is made for. */
export interface Audience {
  challenge: string;
  domain: string;
}

export interface Examination {
  verdict: Verdict;
  /**
   * Equal for two copies of one credential, and for nothing else. It depends on the bytes alone,
   * never on the options. Empty when malformed.
   */
  identity: string;
  /** Another id under which a wallet may have stored this credential. Built on demand. */
  formerIdentity?: () => string | undefined;
  details: Details;
  /**
   * The credential in its JSON shape, for requests to be matched against: signed content only.
   * A sealed value is left out even when a key opens it. Built on demand.
   */
  matchable: () => JsonObject;
  /** How a standard credential says that it is secured. Built on demand. */
  securing?: () => Securing[];
  /** Given for an original, unless it is too broken or unproven to be copied. Built on demand. */
  disclosable?: () => Promise<Disclosable>;
  /**
   * For a credential that only a proof of its own can bind to a holder: the verdict on that proof,
   * whose `issuer` is the holder. Its reason is `no-proof` if the credential comes without one.
   */
  holderProof?: (audience: Audience) => Promise<Verdict>;
  /** The signed picture that `details` gives this name, unless it is no raster image. */
  thumbnail?: (name: string) => Promise<Thumbnail | undefined>;
  /** The answers to keep for the next offline check. */
  answers: Answer[];
  /** Those of them that the checks of its issuer and its status rest on. */
  grounds?: Ground[];
}

/** The part of an examination that a view shows. */
export type Judged = Pick<Examination, 'verdict' | 'details'>;

/** One credential's own bytes, cut from an input; or a part of the input that is unreadable. */
export type Piece = { place?: string } & (
  | {
      bytes: Uint8Array;
      /** The file that carried them, and that they are judged against. */
      file?: Blob;
      /** The record of the carrier's own comparison with that file, which then need not be given. */
      answers?: Answer[];
    }
  | {
      refusal: Verdict;
      /** The input is only this web address, offer or request. Nothing follows it until the user asks. */
      link?: string;
    }
);
