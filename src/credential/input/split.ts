import { joinBytes, toUtf8 } from '../../base/bytes.ts';
import type { Piece } from '../examination.ts';
import { LIMITS } from '../limits.ts';
import { refusalFor } from '../malformed.ts';
import { OPEN_BRACE, QUOTE } from './ascii.ts';
import { startsAsCbor } from './cbor.ts';
import { JsonScanner } from './json-scanner.ts';
import { nothingIn, otherKindOf } from './other-kinds.ts';
import { splitCbor } from './split-cbor.ts';
import { TextSplitter } from './split-text.ts';
import { detectEncoding, type Encoding } from './text.ts';
import { ByteWindow, chunksOf } from './window.ts';

const BOM = toUtf8('\ufeff');

/** True for one JSON object with nothing in it to open, which splitting would give back as it is. */
export function needsNoSplitting(bytes: Uint8Array): boolean {
  if (bytes[0] !== OPEN_BRACE || bytes[1] !== QUOTE || bytes.length > LIMITS.credentialBytes)
    return false;
  const scanner = new JsonScanner();
  const whole = scanner.scan(bytes) === 'end' && scanner.at === bytes.length;
  return whole && !scanner.tooDeep && !scanner.hasDataUrl;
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

/**
 * Cuts any input into single credentials, in bounded memory. It yields at least one piece, and
 * throws only what the stream itself throws. Nothing is verified here.
 */
export async function* splitCredentials(
  source: Uint8Array | AsyncIterable<Uint8Array>,
): AsyncGenerator<Piece, void, undefined> {
  const input = new ByteWindow(chunksOf(source));
  try {
    await input.reach(64);
    const head = input.bytes.slice(0, 64);
    const otherKind = otherKindOf(head);
    if (otherKind) return yield { refusal: refusalFor(otherKind) };
    let found = false;
    for await (const piece of startsAsCbor(head) ? splitCbor(input) : splitText(input)) {
      found = true;
      yield piece;
    }
    if (!found) yield { refusal: refusalFor(nothingIn(head)) };
  } finally {
    await input.close();
  }
}
