import { createReadStream, openAsBlob } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../base/errors.ts';
import type { Piece } from '../../credential/examination.ts';
import { carriersFor, findEvidence, gather } from '../../credential/find-evidence.ts';
import { type SplitOptions, within } from '../../credential/input/containers/container.ts';
import { Head } from '../../credential/input/head.ts';
import { isLitter } from '../../credential/input/litter.ts';
import { startsAsZip } from '../../credential/input/other-kinds.ts';
import { splitCredentials } from '../../credential/input/split.ts';
import { ByteWindow } from '../../credential/input/window.ts';
import { Malformed, notACredential, refusalFor } from '../../credential/malformed.ts';

/** A QR code's text cannot be unpacked without the contexts that it names. */
type Given = Pick<SplitOptions, 'contexts'>;

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'There is no such file; check its path.',
  ENOTDIR: 'There is no such file; check its path.',
  EACCES: 'This file may not be read; check its permissions.',
  EISDIR: 'This is a folder; name a file.',
};

export function describeFileFault(error: unknown): string {
  const { code = '' } = error as NodeJS.ErrnoException;
  return FILE_FAULTS[code] ?? `This file could not be read (${messageOf(error)}).`;
}

export function streamOf(path: string): AsyncIterable<Uint8Array> {
  return path === '-' ? process.stdin : createReadStream(path);
}

async function* splitStream(
  path: string,
  seekable: boolean,
  { contexts }: Given,
): AsyncGenerator<Piece, void, undefined> {
  const input = new ByteWindow(streamOf(path));
  try {
    const head = await Head.of(input);
    if (!startsAsZip(head.bytes) && carriersFor(head).length === 0)
      return yield* splitCredentials(input.rest(), { contexts });
    // These are read by seeking, so one that comes through a pipe has to be held whole.
    yield* findEvidence(await (seekable ? openAsBlob(path) : gather(input.rest())), { contexts });
  } finally {
    await input.close();
  }
}

/** Links to folders are not followed, so a loop of them cannot trap the walk. */
export async function* filesUnder(root: string, folder = ''): AsyncGenerator<string> {
  const entries = await readdir(join(root, folder), { withFileTypes: true });
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const name = join(folder, entry.name);
    if (isLitter(name) || entry.name === '__MACOSX') continue;
    if (entry.isDirectory()) yield* filesUnder(root, name);
    else if (entry.isFile() || entry.isSymbolicLink()) yield name;
  }
}

async function* splitFolder(path: string, given: Given): AsyncGenerator<Piece, void, undefined> {
  let empty = true;
  for await (const name of filesUnder(path)) {
    empty = false;
    yield* within(name, orRefusal(splitStream(join(path, name), true, given)));
  }
  if (empty) yield { refusal: refusalFor(notACredential('This folder is empty')) };
}

async function* orRefusal(pieces: AsyncIterable<Piece>): AsyncGenerator<Piece, void, undefined> {
  try {
    yield* pieces;
  } catch (error) {
    yield { refusal: refusalFor(new Malformed('unreadable', describeFileFault(error))) };
  }
}

async function* splitPath(path: string, given: Given): AsyncGenerator<Piece, void, undefined> {
  const kind = path === '-' ? undefined : await stat(path);
  yield* kind?.isDirectory()
    ? splitFolder(path, given)
    : splitStream(path, kind?.isFile() ?? false, given);
}

/** The credentials in a file, a ZIP, a folder or standard input. Never throws. */
export function piecesAt(path: string, given: Given = {}): AsyncIterable<Piece> {
  return orRefusal(splitPath(path, given));
}
