// Any file may hold credentials or carry evidence about itself, so each is searched. What the user
// hears of a search in vain depends on what the file seems to be: a picture is no rejected credential.
import { MAGIC, startsLikeBackup } from '../backup/format.ts';
import { readPart } from '../base/preload.ts';
import type { Piece } from '../credential/examination.ts';
import { carriersFor, findEvidence } from '../credential/find-evidence.ts';
import { formatOf } from '../credential/formats/index.ts';
import { startsAsCbor } from '../credential/input/cbor.ts';
import { Head } from '../credential/input/head.ts';
import { startsAsZip } from '../credential/input/other-kinds.ts';
import { detectEncoding } from '../credential/input/text.ts';
import { ByteWindow, chunksOf } from '../credential/input/window.ts';
import { Malformed, refusalFor } from '../credential/malformed.ts';
import type { Verdict } from '../credential/verdict.ts';
import { t } from '../i18n/text.ts';
import { isNamedAsCredentials } from './credential-names.ts';

export type FileKind = 'backup' | 'credentials' | 'zip' | 'media' | 'text' | 'binary';

export interface Search {
  kind: FileKind;
  pieces: Iterable<Piece> | AsyncIterable<Piece>;
  /** Whether a rejection shows only that this is another kind of file. */
  ignores?: (rejection: Verdict) => boolean;
}

export interface SearchOptions {
  signal: AbortSignal;
  /** Told the length of each part of the file as it is read. */
  onRead: (length: number) => void;
  isOneOfMany: boolean;
}

/** A picture that shows only a QR code is smaller than this, and a photograph is larger. */
const DRAWN_CODE_BYTES = 100_000;
const HEAD_BYTES = 1024;
const SIGNATURE_BYTES = 64;
/** Searching unknown bytes takes far longer than hashing them. */
export const SEARCHED_BINARY_BYTES = 64 * 2 ** 20;
const MEDIA_TYPE = /^(?:image|video|audio)\/|^application\/pdf$/;

const isStray = ({ reason }: Verdict): boolean => reason === 'not-a-credential';
/** A format with files of its own is known by their first bytes, so its faults are no scraps. */
const isScrap = (verdict: Verdict): boolean =>
  verdict.status === 'malformed' && !formatOf(verdict)?.ownExtensions;

export async function searchFile(
  file: File,
  { isOneOfMany, ...options }: SearchOptions,
): Promise<Search> {
  const head = await readPart(file, 0, HEAD_BYTES);
  const kind = kindOf(file, head);
  const skipsQrCodes = isOneOfMany && file.size > DRAWN_CODE_BYTES;
  const pieces = findEvidence(file, { ...options, skipsQrCodes });
  switch (kind) {
    case 'backup': {
      const refusal = refusalFor(new Malformed('not-a-credential', t('importIsBackup')));
      return { kind, pieces: [{ refusal }] };
    }
    case 'credentials':
      return { kind, pieces };
    case 'zip':
      return { kind, pieces: unlessAllStray(pieces) };
    case 'media':
      return { kind, pieces, ignores: (one) => isStray(one) || one.reason === 'too-large' };
    case 'text':
      return { kind, pieces, ignores: isStray };
    case 'binary': {
      const isSearched = file.size <= SEARCHED_BINARY_BYTES || (await isKnownToCarry(head));
      return { kind, pieces: isSearched ? pieces : [], ignores: isScrap };
    }
  }
}

async function isKnownToCarry(head: Uint8Array): Promise<boolean> {
  return startsAsZip(head) || carriersFor(await Head.of(new ByteWindow(chunksOf(head)))).length > 0;
}

function kindOf({ name, type }: File, head: Uint8Array): FileKind {
  if (startsLikeBackup(head.subarray(0, MAGIC.length))) return 'backup';
  if (isNamedAsCredentials(name) || startsAsRecords(head)) return 'credentials';
  // Web archives and office documents are ZIP files under other names.
  if (/\.zip$/i.test(name)) return 'zip';
  if (MEDIA_TYPE.test(type)) return 'media';
  return isBinary(head) ? 'binary' : 'text';
}

function startsAsRecords(head: Uint8Array): boolean {
  return startsAsCbor(head) && /signature|attestation/.test(String.fromCharCode(...head));
}

function isBinary(head: Uint8Array): boolean {
  const isControl = (byte: number): boolean => byte < 0x09 || (byte > 0x0d && byte < 0x20);
  return detectEncoding(head) === 'utf-8' && head.subarray(0, SIGNATURE_BYTES).some(isControl);
}

/** A ZIP without credentials is one file. In a ZIP with some, what else it holds is named. */
async function* unlessAllStray(pieces: AsyncIterable<Piece>): AsyncGenerator<Piece> {
  let strays: Piece[] | undefined = [];
  for await (const piece of pieces) {
    if (strays && 'refusal' in piece && isStray(piece.refusal)) {
      strays.push(piece);
      continue;
    }
    if (strays) yield* strays;
    strays = undefined;
    yield piece;
  }
}
