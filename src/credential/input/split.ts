import { joinBytes, toUtf8 } from '../../base/bytes.ts';
import { readStream } from '../../base/preload.ts';
import type { Piece } from '../examination.ts';
import { LIMITS } from '../limits.ts';
import { Malformed, refusalFor } from '../malformed.ts';
import { OPEN_BRACE, QUOTE } from './ascii.ts';
import { MAJOR, startsAsCbor } from './cbor.ts';
import type { Pieces, Source, SplitOptions } from './containers/container.ts';
import { FILE_CONTAINERS } from './containers/index.ts';
import { Head } from './head.ts';
import { JsonScanner } from './json-scanner.ts';
import { binaryFile, isBinary, nothingIn, otherKindOf } from './other-kinds.ts';
import { splitCbor } from './split-cbor.ts';
import { TextSplitter } from './split-text.ts';
import { detectEncoding, type Encoding, isUtf8 } from './text.ts';
import { ByteWindow, chunksOf } from './window.ts';

const BOM = toUtf8('\ufeff');

/** True for one JSON credential, which splitting would give back as it is. */
export function needsNoSplitting(bytes: Uint8Array): boolean {
  if (bytes[0] !== OPEN_BRACE || bytes[1] !== QUOTE || bytes.length > LIMITS.credentialBytes)
    return false;
  const scanner = new JsonScanner();
  const whole = scanner.scan(bytes) === 'end' && scanner.at === bytes.length;
  return whole && !scanner.tooDeep && scanner.isCredential;
}

/** The stream as UTF-8 without a byte-order mark. Each chunk is first shown to `keep`. */
async function* asUtf8(
  input: ByteWindow,
  encoding: Encoding,
  keep: (chunk: Uint8Array) => void,
): AsyncGenerator<Uint8Array> {
  const decoder = encoding === 'utf-8' ? undefined : new TextDecoder(encoding);
  let skip = BOM.every((byte, at) => input.bytes[at] === byte) ? BOM.length : 0;
  for await (const chunk of input.rest()) {
    keep(chunk);
    yield decoder ? toUtf8(decoder.decode(chunk, { stream: true })) : chunk.subarray(skip);
    skip = 0;
  }
}

/** Splits text. When it is one credential and nothing else, the piece is the input as it came. */
async function* splitText(input: ByteWindow): AsyncGenerator<Piece, void, undefined> {
  let original: Uint8Array[] | undefined = [];
  let length = 0;
  const splitter = new TextSplitter(
    asUtf8(input, detectEncoding(input.bytes), (chunk) => {
      length += chunk.length;
      if (length > LIMITS.credentialBytes) original = undefined;
      original?.push(chunk);
    }),
  );

  let first: Piece | undefined;
  for await (const piece of splitter.pieces()) {
    if (original && !first && splitter.bare) {
      first = piece;
      continue;
    }
    original = undefined;
    if (first) yield first;
    first = undefined;
    yield piece;
  }
  if (!first) return;
  if (!splitter.bare) yield first;
  else if ('refusal' in first) yield { refusal: first.refusal };
  else yield { bytes: original ? joinBytes(original) : first.bytes };
}

/** A file such as a TAR can hold whole credentials. The scraps between them are no damaged text. */
async function* splitBinary(input: ByteWindow): Pieces {
  let hasScraps = false;
  for await (const piece of splitText(input)) {
    if ('bytes' in piece && isUtf8(piece.bytes)) yield piece;
    else hasScraps = true;
  }
  if (hasScraps) yield { refusal: refusalFor(binaryFile()) };
}

/** JSON and records are most of all input, and no kind of file starts as they do. */
function startsPlainly({ bytes }: Head): boolean {
  const first = bytes[0] ?? 0;
  return first === OPEN_BRACE || first >> 5 === MAJOR.map;
}

function splitPlain(input: ByteWindow, head: Head): Pieces {
  if (startsAsCbor(head.bytes)) return splitCbor(input);
  return isBinary(head) ? splitBinary(input) : splitText(input);
}

/** What the first container that finds anything yields; nothing if none of them knows the input. */
async function* splitContainer(source: Source): Pieces {
  let found = false;
  try {
    for (const container of FILE_CONTAINERS) {
      if (found || !container.recognises(source.head)) continue;
      for await (const piece of container.open(source)) {
        found = true;
        yield piece;
      }
    }
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    yield { refusal: refusalFor(error) };
  }
}

/**
 * Cuts any input into single credentials, in bounded memory. It yields at least one piece, and
 * throws only what the stream itself throws. Nothing is verified here.
 */
export async function* splitCredentials(
  content: Uint8Array | AsyncIterable<Uint8Array>,
  { file, ...options }: SplitOptions = {},
): Pieces {
  const input = new ByteWindow(chunksOf(content));
  const split: Source['split'] = (inner) => splitCredentials(inner, options);
  try {
    const head = await Head.of(input);
    let pieces: Pieces | undefined;
    if (startsPlainly(head)) pieces = splitPlain(input, head);
    else if (FILE_CONTAINERS.some((container) => container.recognises(head)))
      pieces = splitContainer({ ...options, head, input, file, split });
    else if (!otherKindOf(head)) pieces = splitPlain(input, head);

    let found = false;
    for await (const piece of pieces ?? []) {
      found = true;
      yield piece;
    }
    if (!found) yield { refusal: refusalFor(otherKindOf(head) ?? nothingIn(head)) };
  } finally {
    await input.close();
  }
}

/** Only JSON and JWTs, and what wraps them: no kind of file is opened, and no decoder loaded. */
export function splitDocuments(text: string): Pieces {
  return splitText(new ByteWindow(chunksOf(toUtf8(text))));
}

/**
 * `splitCredentials` for a file, which can also be a ZIP. `onRead` is told the length of each part
 * of the file as it is read. Throws only when the file itself cannot be read.
 */
export function splitFile(
  blob: Blob,
  onRead: (length: number) => void = () => undefined,
  options: Omit<SplitOptions, 'file'> = {},
): Pieces {
  // A container that seeks reads some bytes for the second time.
  let left = blob.size;
  function count(length: number): void {
    onRead(Math.min(length, left));
    left = Math.max(left - length, 0);
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of readStream(blob)) {
      count(chunk.length);
      yield chunk;
    }
  }
  return splitCredentials(chunks(), { ...options, file: { blob, onRead: count } });
}
