// Evidence that comes in a file of its own is compared with the file that is added beside it.
import { recordFileCheck } from '../credential/binding/file-checks.ts';
import type { FileCheck, Piece } from '../credential/examination.ts';
import { examine } from '../credential/examine.ts';
import { hasExtension } from '../credential/formats/index.ts';
import type { AddedFile } from './added-file.ts';

export const isSidecar = ({ name }: { name: string }): boolean =>
  hasExtension(name, ({ carrier }) => carrier?.sidecarExtension);

const pathOf = ({ name, webkitRelativePath }: File): string => webkitRelativePath || name;
const withoutExtension = (path: string): string => path.replace(/\.[^./]*$/, '');

/** Gives each piece of a sidecar the record of how it compared. Any other file's pieces are left as they are. */
export function matchSidecar<Pieces extends Iterable<Piece> | AsyncIterable<Piece>>(
  pieces: Pieces,
  { content }: AddedFile,
  added: AddedFile[],
  signal: AbortSignal,
): Pieces | AsyncIterable<Piece> {
  if (!content || !isSidecar(content)) return pieces;
  const others = added.flatMap((one) => (one.content && !isSidecar(one) ? one.content : []));
  // photo.jpg goes with photo.c2pa or photo.jpg.c2pa.
  const stem = withoutExtension(pathOf(content));
  const namesakes = others.filter((file) =>
    [pathOf(file), withoutExtension(pathOf(file))].includes(stem),
  );
  if (namesakes.length > 0) return compared(pieces, namesakes, namesakes.length === 1, signal);
  return others.length === 1 ? compared(pieces, others, false, signal) : pieces;
}

/** A mismatch accuses a file, so it is recorded only where the names leave no doubt which file was meant. */
async function* compared(
  pieces: Iterable<Piece> | AsyncIterable<Piece>,
  files: File[],
  isMeant: boolean,
  signal: AbortSignal,
): AsyncGenerator<Piece> {
  for await (const piece of pieces) {
    if ('refusal' in piece) {
      yield piece;
      continue;
    }
    const checks: FileCheck[] = [];
    for (const file of files) {
      signal.throwIfAborted();
      checks.push(...((await examine(piece.bytes, { file })).details.fileChecks ?? []));
    }
    const kept = checks.filter(({ outcome }) => isMeant || outcome === 'pass');
    const answers = kept.map((check) => recordFileCheck(piece.bytes, check));
    yield answers.length > 0 ? { ...piece, answers } : piece;
  }
}
