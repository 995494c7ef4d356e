import type { Answer, ClaimPath, Details } from '../credential/examination.ts';
import type { TrustList } from '../credential/trust-list.ts';
import type { Signer as Certified, Status, Verdict } from '../credential/verdict.ts';
import type { Assessment, Sought } from '../inspect/assessment.ts';
import type { Description } from '../inspect/description.ts';

/** Where and when a credential reached the wallet. */
export interface Capture {
  via: 'page' | 'site' | 'source' | 'import';
  at: string;
  /** The page, site or source, with secrets already dropped from the address. */
  url?: string;
  /** An imported file's name, a page's title or a source's name. */
  label?: string;
  /** The user signed it in the wallet. `via` is then `import`, which every version can read. */
  signedHere?: boolean;
  /** What a web archive claims about the page that it replays. */
  archived?: { url?: string; time?: string; archive?: string };
}

/** A held credential, judged afresh each time it is read. */
export interface Held {
  id: string;
  verdict: Verdict;
  details: Details;
  captures: Capture[];
}

/** A held credential with its evidence. The copy that the verdict describes comes first. */
export interface HeldInFull extends Held {
  copies: Uint8Array[];
  answers: Answer[];
}

/** Credentials to save, each as its own bytes, that came from one place. */
export interface Offer {
  credentials: Uint8Array[];
  /** How they compared with the file that carried them, as the extension itself saw it. */
  answers?: Answer[];
  capture: Capture;
}

export interface Rejection {
  /** Its position among all the credentials offered. */
  index: number;
  verdict: Verdict;
  /** What it says that it attests, by which the user can tell which one it was. */
  attribute?: string;
}

export interface SaveResult {
  saved: number;
  alreadyHeld: number;
  rejected: Rejection[];
}

/** A credential that is on offer, and not saved by being looked at. */
export interface Preview {
  /** The same for every copy, and that of the held credential if there is one. */
  id: string;
  verdict: Verdict;
  details: Details;
  held: boolean;
}

/** One line of the wallet: a file, or another subject. */
export interface FileSummary extends Assessment {
  /** The canonical CID, or the identifier of a subject that is no file. */
  key: string;
  /** The CID or identifier as a credential spells it, without `urn:cid:`. Empty if it has none. */
  label: string;
  isFile: boolean;
  /** Every key of this file, `key` included: several once its bytes have been hashed. */
  keys: string[];
  name?: string;
  /** The title in a file's own evidence, or in another subject's credential, that is not verified. */
  unconfirmedTitle?: string;
  /** What signers who count say that it is, if none of them names it. */
  description?: Description;
  /** The type in a credential that could not be checked. Never given for a file. */
  statedType?: string;
  /** The name under which the user added the file. Nobody signed it. */
  addedAs?: string;
  count: number;
  /** How many of `count` are verified. */
  verified: number;
  worstStatus: Status;
  /** It waits to be judged again. Until then it has no signers, concerns or signed name. */
  isOutdated?: boolean;
}

/** How the rechecking of outdated files stands. */
export interface RecheckState {
  /** From 0 to 1. */
  done: number;
  isPaused: boolean;
}

/** A file matches when each given condition holds for one or another of its credentials. */
export interface Filter {
  /** Words, each found anywhere in a value, attribute, CID, signer or capture address. */
  text?: string;
  /** An issuer whose signature holds. With `status`, one credential must meet both. */
  signer?: string;
  status?: Status;
  /** The mark of one of its signers, or something about it that needs attention. */
  mark?: Sought;
  /** A capture's host. */
  site?: string;
  /** Inclusive days, `YYYY-MM-DD`, on the time that the signer claims. */
  from?: string;
  until?: string;
  /** A file key. Finds the files whose `parents` or `children` name that file. */
  relatedTo?: string;
  /** One of the user's labels. */
  label?: string;
}

/** The values that the wallet's credentials offer to a filter. */
export interface Facets {
  signers: string[];
  sites: string[];
  missingContexts: string[];
  /** By issuer, those of `signers` that a trust list names. Absent if there are none. */
  certified?: Record<string, Certified>;
}

/** Credentials by id, or all those about some files. */
export interface Selection {
  ids?: string[];
  keys?: string[];
}

export interface Page<T> {
  items: T[];
  /** Hand this back to get the following page. Absent on the last. */
  next?: string;
}

export interface Signer {
  name?: string;
  trust?: 'trusted' | 'distrusted';
}

export interface Site {
  connected?: boolean;
  watched?: boolean;
  /** Save trusted signers' credentials from this watched site without asking. */
  autoSave?: boolean;
}

export interface Source {
  name: string;
}

export interface DecryptionKey {
  /** 32 bytes, in base64. */
  key: string;
  addedAt: string;
  /** The labels of ciphertexts that it opened when it was added. Only a hint. */
  opens?: string[];
}

export interface AddedContext {
  text: string;
  sha256: string;
  addedAt: string;
}

/** The CIDs that the wallet computed from one file's bytes. */
export interface FileLink {
  /** Canonical CIDs, the raw one first. */
  keys: string[];
  checkedAt: string;
}

/** What the user has written about a file. It never reaches a site. */
export interface Annotation {
  labels: string[];
  note?: string;
}

/** One of the user's cases. */
export interface Label {
  name: string;
  /** One key for each of its files. */
  keys: string[];
}

/** The sample case, as this wallet made it. */
export interface Sample {
  /** Canonical CIDs. */
  files: string[];
  /** Issuers, whose private keys were thrown away. */
  signers: string[];
  /** Opens its sealed value. In base64. */
  key: string;
}

export interface Sharing {
  /** Absent when the presentation was saved as a file. */
  origin?: string;
  at: string;
  holder?: string;
  credentials: {
    id: string;
    keys: string[];
    attribute?: string;
    opened?: boolean;
    /** Of one that was shown claim by claim, those that left. Their values are not kept. */
    claims?: { chosen: ClaimPath[]; mandatory: ClaimPath[] };
    /** Of a batch, the identity of the copy that left. */
    copy?: string;
  }[];
}

export interface Settings {
  /** Minutes without use after which the wallet locks; 0 for never. */
  idleMinutes: number;
  lockOfferDismissed: boolean;
  lastBackupAt: string;
  lookUpNoticeSeen: boolean;
  /** Fetch issuers' keys and status lists when a credential is saved. */
  checkOnline: boolean;
  /** Draw no picture from a credential until the user asks for that one. */
  hideThumbnails: boolean;
  blockExplorer: string;
  calendars: string[];
  /** Send each batch that the user signs to the calendars. */
  stampWhatISign: boolean;
  /** Complete pending timestamp proofs once a day. */
  completeDaily: boolean;
  /** When that last began. */
  lastCompletedAt: string;
}

/** The wallet's small collections, by name. Each is a map from the key noted here. */
export interface Collections {
  /** By issuer identifier. */
  signers: Signer;
  /** By origin. */
  sites: Site;
  /** By base address. */
  sources: Source;
  /** By a hash of the key. */
  keys: DecryptionKey;
  /** By context URL. */
  contexts: AddedContext;
  /** A published list by its kind, and any other by a hash of its certificates. */
  trustLists: TrustList;
  /** By each of the file's canonical CIDs. */
  links: FileLink;
  /** By a random id. */
  history: Sharing;
  /** By setting name. */
  settings: Settings[keyof Settings];
  /** By origin, and `''` for the wallet's own secret. */
  identities: Identity;
  /** By one of the file's keys. */
  annotations: Annotation;
  /** By a random id. */
  samples: Sample;
}

export type CollectionName = keyof Collections;

/** What extension pages read and write directly. The others have calls of their own. */
export type PageCollection = Exclude<
  CollectionName,
  'sites' | 'identities' | 'annotations' | 'samples'
>;

export interface Identity {
  /** 32 bytes, in base64. */
  secret: string;
  createdAt: string;
  /** The user asked for this one in place of an earlier one. */
  reset?: boolean;
}

/** Damage to the store, and what came of it. */
export interface Damage {
  /** `restored`: the database was rebuilt from its replica. `wiped`: both were gone. */
  outcome: 'mended' | 'rebuilt' | 'lost' | 'restored' | 'wiped';
  at: string;
  dismissed?: boolean;
}
