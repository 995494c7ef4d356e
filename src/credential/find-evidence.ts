import type { Bytes } from '../base/bytes.ts';
import { readStream } from '../base/preload.ts';
import type { Sliceable } from '../base/sliceable.ts';
import type { Piece } from './examination.ts';
import type { Carrier } from './formats/format.ts';
import { FORMATS } from './formats/index.ts';
import type { Pieces, SplitOptions } from './input/containers/container.ts';
import { Head, SIGNATURE_BYTES } from './input/head.ts';
import { splitCredentials, splitFile } from './input/split.ts';
import { ByteWindow, chunksOf } from './input/window.ts';
import { Malformed, refusalFor } from './malformed.ts';

interface FindOptions extends Omit<SplitOptions, 'file'> {
  /** Told the length of each part of a Blob as it is read. */
  onRead?: (length: number) => void;
  /** Stops a carrier's long reading, which then throws the signal's own reason. */
  signal?: AbortSignal;
}

/** The carriers that would look into a file that starts like this. */
export function carriersFor(head: Head): Carrier[] {
  return FORMATS.flatMap(({ carrier }) => (carrier?.recognises(head) ? carrier : []));
}

/** A stream as a Blob, for a reader that must seek. It is held whole. */
export async function gather(chunks: AsyncIterable<Uint8Array>): Promise<Blob> {
  const parts: Blob[] = [];
  for await (const chunk of chunks) parts.push(new Blob([chunk as Bytes]));
  return new Blob(parts);
}

/**
 * The evidence that a file carries about itself, or else the credentials in it. It yields at least
 * one piece, and throws only when the file cannot be read. Nothing is verified here.
 */
export async function* findEvidence(
  source: Blob | AsyncIterable<Uint8Array>,
  { onRead = () => undefined, signal, ...options }: FindOptions = {},
): Pieces {
  const isFile = source instanceof Blob;
  const input = new ByteWindow(chunksOf(isFile ? readStream(source) : source));
  let file: Blob;
  let head: Head;
  let carriers: Carrier[];
  try {
    head = await Head.of(input);
    carriers = carriersFor(head);
    if (!isFile && carriers.length === 0) return yield* splitCredentials(input.rest(), options);
    file = isFile ? source : await gather(input.rest());
  } finally {
    await input.close();
  }

  // Each reader counts the file as if it were the only one.
  let left = file.size;
  function count(length: number): void {
    onRead(Math.min(length, left));
    left = Math.max(left - length, 0);
  }

  let found = false;
  for (const carrier of carriers) {
    for await (const piece of carriedBy(file, carrier.extract(file, count, signal))) {
      found = true;
      yield piece;
    }
  }
  if (found && !carriers.some((carrier) => carrier.sharesFile?.(head))) return;
  const absences = carriers.flatMap(({ absence }) => absence ?? []);
  for await (const piece of splitFile(file, count, options)) {
    if ('bytes' in piece || (!found && piece.link)) yield piece;
    else if (piece.refusal.reason !== 'not-a-credential') {
      if (!found || piece.refusal.reason !== 'too-large') yield piece;
    } else if (!found) {
      const message = [piece.refusal.message, ...absences].join(' ');
      yield { ...piece, refusal: { ...piece.refusal, message } };
    }
  }
}

/** Only the evidence that a file carries about itself. It yields nothing for a file without any. */
export async function* findCarried(file: Blob, signal?: AbortSignal): Pieces {
  const input = new ByteWindow(chunksOf(file.stream()));
  const head = await Head.of(input).finally(() => input.close());
  for (const carrier of carriersFor(head))
    yield* carriedBy(
      file,
      carrier.extract(file, () => undefined, signal),
    );
}

/** The evidence that a download carries, given the raw CID that it had as it came. */
export async function* carriedByHashed(
  file: Sliceable,
  rawCid: string,
  { onRead = () => undefined, signal }: FindOptions,
): Pieces {
  const head = new Head(new Uint8Array(await file.slice(0, SIGNATURE_BYTES).arrayBuffer()));
  for (const carrier of carriersFor(head))
    yield* carrier.extractHashed?.(file, rawCid, onRead, signal) ?? [];
}

async function* carriedBy(file: Blob, pieces: AsyncIterable<Piece>): Pieces {
  try {
    for await (const piece of pieces)
      yield 'bytes' in piece && !piece.answers ? { ...piece, file } : piece;
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    yield { refusal: refusalFor(error) };
  }
}
