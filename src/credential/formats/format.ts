import type { JsonObject } from '../../base/json.ts';
import type { Sliceable } from '../../base/sliceable.ts';
import type {
  Answer,
  Audience,
  ClaimPath,
  Examination,
  ExamineOptions,
  Piece,
  VerifyOptions,
} from '../examination.ts';
import type { Head } from '../input/head.ts';
import type { Parsed } from '../input/piece.ts';
import type { HolderKey } from '../keys/holder-key.ts';
import type { Format, Value } from '../verdict.ts';

/** The bytes of one piece of evidence, as they are kept. Nothing in them is verified yet. */
export interface Evidence {
  readonly bytes: Uint8Array;
  /** Parsed once, when first read. Throws `Malformed` unless it is JSON, a JWT or CBOR. */
  readonly parsed: Parsed;
}

export interface ExportOptions {
  /** Keys with which to put a sealed value in clear. Without the right one it stays sealed. */
  openWith?: Uint8Array[];
  /** Carry the timestamp proof as `evidence`. */
  evidence?: boolean;
  /** Answers kept from an online check, with which the proof is completed. */
  answers?: Answer[];
}

/** A credential, with the examination of exactly that form. */
export interface Checked {
  credential: JsonObject;
  examination: Examination;
}

/** Examines a credential in another form. */
export type Check = (credential: JsonObject) => Promise<Checked>;

export interface PresentOptions extends VerifyOptions {
  /** The optional claims to show, as `Examination.disclosable` names them. None, by default. */
  reveal?: ClaimPath[];
}

/** Takes evidence out of a file that is too large, or too private, to keep. */
export interface Carrier {
  /** Whether a file that starts like this could carry any. Asked of every input, so it must be quick. */
  recognises(head: Head): boolean;
  /**
   * Yields the bytes to keep, which the format must recognise; nothing if the file has none. It
   * tells `onRead` the length of each part that it reads, and throws `Malformed` to refuse the file.
   * A piece that the wallet is to keep as matched needs `answers`, from `recordFileCheck`.
   */
  extract(file: Blob, onRead: (length: number) => void, signal?: AbortSignal): AsyncIterable<Piece>;
  /** The same for a download, which was hashed as it came and is too large to be a Blob. */
  extractHashed?(
    file: Sliceable,
    rawCid: string,
    onRead: (length: number) => void,
    signal?: AbortSignal,
  ): AsyncIterable<Piece>;
  /** Whether such a file may hold credentials as well, as a picture holds a baked badge. */
  sharesFile?(head: Head): boolean;
  /** A sentence for the refusal of a file in which nothing at all was found. */
  absence?: string;
  /** The extension, without its dot, of a file that is made to carry it. */
  extension?: string;
  /** The extension of a file that holds the evidence beside the file that it is about. */
  sidecarExtension?: string;
}

/** Evidence that is ready for an OpenTimestamps proof. */
export interface Stampable {
  /** The SHA-256 digest that the proof must start from. */
  digest: Uint8Array;
  /** A copy of the evidence that carries this proof. */
  withProof: (proof: Uint8Array) => Uint8Array;
}

/** A row of the table of formats. A format that leaves out a method cannot do that thing. */
export interface EvidenceFormat {
  /** What its verdicts give as `format`. */
  name: Format;
  /** What people call it. */
  title: string;

  /**
   * The extensions, without their dots, of binary files that exist only to hold it. Their first
   * bytes leave no doubt, so a broken one is reported under any name.
   */
  ownExtensions?: readonly string[];

  /** For evidence that lies inside the file that it is about. */
  carrier?: Carrier;

  /** Whether the evidence means to be of this format, even if it is broken. It must be quick. */
  recognises(evidence: Evidence): boolean;
  /**
   * Throws `Malformed` for what cannot be read. Heavy code is imported from here, on demand. If
   * `options.file` is given and `checks.binding` is left at `none`, the subjects' CIDs decide it.
   */
  examine(evidence: Evidence, options: ExamineOptions): Promise<Examination>;
  /** An online check can change its status, and not just its timestamp. */
  answersAffectStatus?: boolean;
  /** It is judged again when the user adds or removes a JSON-LD context. */
  usesContexts?: boolean;
  /** The sealed value, on which decryption keys are tried. */
  ciphertextOf?(evidence: Evidence): Uint8Array | undefined;

  /** Decides between copies that prove the same. The lower is preferred. */
  rankCopy?(bytes: Uint8Array): number;
  /** The timestamp proof that this copy carries. One copy is kept for each proof. */
  timestampProofOf?(evidence: Evidence): Uint8Array | undefined;
  /** The copy written anew, with its timestamp proof and nothing else that is unsigned. */
  withoutPadding?(evidence: Evidence): Uint8Array | undefined;
  /** For a format to which any holder can add a timestamp proof. */
  stampable?(evidence: Evidence): Stampable;

  /** The extension, without its dot, of a file that holds these bytes as they are. */
  extensionOf(evidence: Evidence): string;
  /** The same file with what an online check has added to it. */
  completed?(evidence: Evidence, answers: Answer[]): Uint8Array;
  /** What whoever receives an export needs beside it, and what for. */
  exportNote?: string;
  /** The JSON that stands for it in an array or a presentation. */
  asCredential?(evidence: Evidence, options: ExportOptions): JsonObject;
  /** It as a DAG-CBOR record. Throws `no-record-form` for what a record cannot say. */
  asRecord?(evidence: Evidence): Uint8Array;

  /**
   * Turns what `asCredential` gave, which is acceptable, into the form that leaves the wallet.
   * Whatever must stay behind is dropped here. A format without it is never offered to a site.
   */
  present?(held: Checked, check: Check, options: PresentOptions): Promise<Checked>;
  /** Adds the holder's proof to what `present` gave, for a credential with `details.holderKey`. */
  bindToHolder?(
    credential: JsonObject,
    key: HolderKey,
    audience: Audience,
    now: Date,
  ): Promise<JsonObject>;
  /** The types of all of its credentials, if an issuer cannot choose them. */
  fixedTypes?: readonly string[];
  /** Where to look for the other files that it names, if `matchable` would mislead. */
  contentOf?(examination: Examination): Value;
}
