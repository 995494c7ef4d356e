import { type Parsed, readPiece } from '../input/piece.ts';
import { LIMITS } from '../limits.ts';
import { tooLarge } from '../malformed.ts';
import { isAcceptable, type Verdict } from '../verdict.ts';
import { authattr } from './authattr/index.ts';
import { c2pa } from './c2pa/index.ts';
import { whyNotACredential } from './credential-json.ts';
import type { Evidence, EvidenceFormat } from './format.ts';
import { ots } from './ots/index.ts';
import { sdJwt } from './sd-jwt/index.ts';
import { dataIntegrity, jwt } from './w3c/index.ts';
import { wacz } from './wacz/index.ts';

/**
 * Every format. The first to recognise a piece gets it, so the narrower stands above the wider,
 * and a binary format above all that read `parsed`.
 */
export const FORMATS: readonly EvidenceFormat[] = [
  c2pa,
  wacz,
  ots,
  authattr, // Its credentials look like Data Integrity ones.
  sdJwt,
  jwt,
  dataIntegrity,
];

class LazilyParsed implements Evidence {
  readonly bytes: Uint8Array;
  #parsed?: Parsed;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get parsed(): Parsed {
    return (this.#parsed ??= readPiece(this.bytes));
  }
}

/** Finds the format of one piece's bytes. Throws `Malformed` if they have none. */
export function recognise(bytes: Uint8Array): { format: EvidenceFormat; evidence: Evidence } {
  if (bytes.length > LIMITS.credentialBytes) throw tooLarge();
  const evidence = new LazilyParsed(bytes);
  const format = FORMATS.find((row) => row.recognises(evidence));
  if (!format) throw whyNotACredential(evidence.parsed);
  return { format, evidence };
}

/** The format that gave a verdict. Nothing for input that none recognised. */
export function formatOf({ format }: Verdict): EvidenceFormat | undefined {
  return FORMATS.find(({ name }) => name === format);
}

/** Whether a file's name ends in an extension that `extensionsOf` gives for any format. */
export function hasExtension(
  fileName: string,
  extensionsOf: (format: EvidenceFormat) => string | readonly string[] | undefined,
): boolean {
  const name = fileName.toLowerCase();
  return FORMATS.flatMap((row) => extensionsOf(row) ?? []).some((one) => name.endsWith(`.${one}`));
}

/** Nothing is known against it, and its format can be put in a presentation. */
export function isPresentable(verdict: Verdict): boolean {
  return isAcceptable(verdict) && formatOf(verdict)?.present !== undefined;
}
