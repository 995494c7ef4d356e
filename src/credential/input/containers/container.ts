import type { Piece, VerifyOptions } from '../../examination.ts';
import { Malformed } from '../../malformed.ts';
import type { Head } from '../head.ts';
import type { ByteWindow } from '../window.ts';

const MIB = 1024 * 1024;

export type Pieces = AsyncGenerator<Piece, void, undefined>;

export interface SplitOptions extends Pick<VerifyOptions, 'contexts'> {
  /** Looking for a QR code means decoding the whole picture, which is slow for a photograph. */
  skipsQrCodes?: boolean;
  /** The same input, for a container that must seek in it, and whom to tell of what is read. */
  file?: { blob: Blob; onRead: (length: number) => void };
}

/** An input that a container has recognised. */
export interface Source extends SplitOptions {
  head: Head;
  /** Look, but pass nothing: the next container may want the same bytes. */
  input: ByteWindow;
  /** Splits something that was taken out, which may be a container in turn. */
  split: (content: Uint8Array | AsyncIterable<Uint8Array>) => Pieces;
}

/** A kind of file with credentials inside. Its heavy code is behind an `import()` in `open`. */
export interface FileContainer {
  /** Asked of every input, so it must be cheap. */
  recognises(head: Head): boolean;
  /** Yields nothing to leave the input to the next container. Throws `Malformed` to refuse it. */
  open(source: Source): Pieces | Iterable<Piece>;
}

/** A JSON object or a JWT with credentials inside. It may stand wherever a credential may. */
export interface Wrapper {
  /** What it holds, as a JSON array; nothing for any other text. Throws `Malformed` to refuse it. */
  unwrap(text: string): string | undefined;
}

export type Container = FileContainer | Wrapper;

/** All of an input, which stays in view. Throws `Malformed` as soon as it passes the limit. */
export async function readWhole(
  input: ByteWindow,
  kind: string,
  limit = 64 * MIB,
): Promise<Uint8Array> {
  if (!(await input.reach(limit + 1))) return input.bytes;
  throw new Malformed(
    'too-large',
    `This ${kind} is over ${limit / MIB} MiB, too large to search for credentials; add them as files of their own.`,
  );
}

/** The pieces of one part of an input, each placed by that part's name. */
export async function* within(name: string, pieces: AsyncIterable<Piece>): Pieces {
  for await (const piece of pieces)
    yield { ...piece, place: piece.place ? `${name}, ${piece.place}` : name };
}
