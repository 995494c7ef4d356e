import { equalBytes } from '../../../base/bytes.ts';
import type { Sliceable } from '../../../base/sliceable.ts';
import { cidsOf } from '../../binding/cids.ts';
import { recordFileCheck } from '../../binding/file-checks.ts';
import type { FileCheck, Piece } from '../../examination.ts';
import { startsAsWacz } from '../../input/other-kinds.ts';
import { Malformed, refusalFor } from '../../malformed.ts';
import { openArchive } from './archive.ts';
import { type Found, inspectCollection, isCollection } from './collection.ts';
import type { Watch } from './contents.ts';
import { inspect } from './inspect.ts';
import { type Kept, writeKept } from './kept.ts';

/** Room for a ZIP's first header, with its name. */
const HEAD_BYTES = 512;

type Result = { place?: string } & ({ kept: Kept; checks: FileCheck[] } | { refusal: Malformed });

/** The file is hashed only if it is a web archive, and then while its content is checked. */
async function archivesIn(
  file: Sliceable,
  hash: () => Promise<string>,
  watch: Watch,
): Promise<Result[]> {
  let archive;
  try {
    archive = await openArchive(file, watch.signal);
  } catch (refusal) {
    if (!(refusal instanceof Malformed)) throw refusal;
    const head = new Uint8Array(await file.slice(0, Math.min(HEAD_BYTES, file.size)).arrayBuffer());
    return refusal.code !== 'truncated' || startsAsWacz(head) ? [{ refusal }] : [];
  }
  if (!archive) return [];

  const inspecting: Promise<Found[]> = isCollection(archive.manifest)
    ? inspectCollection(archive, watch)
    : inspect(archive, watch).then(({ kept, finding }) => [{ kept, checks: [finding] }]);
  const [cid, found] = await Promise.all([hash(), inspecting]);
  const checkedAt = new Date().toISOString();
  return found.map((one) =>
    'kept' in one
      ? { ...one, checks: one.checks.map((check) => ({ cid, checkedAt, ...check })) }
      : one,
  );
}

function archivesInBlob(file: Blob, { onRead, signal }: Watch = {}): Promise<Result[]> {
  // The file is read twice: entry by entry, and for its CIDs.
  const watch = { signal, onRead: (length: number) => onRead?.(length / 2) };
  return archivesIn(file, async () => (await cidsOf(file, watch)).raw, watch);
}

function pieceOf(result: Result): Piece {
  const { place } = result;
  if ('refusal' in result) return { place, refusal: refusalFor(result.refusal, 'wacz') };
  const bytes = writeKept(result.kept);
  return { place, bytes, answers: result.checks.map((check) => recordFileCheck(bytes, check)) };
}

/** What to keep of each archive in a file, with the record of how its content compared. */
export async function* evidenceIn(file: Blob, watch: Watch): AsyncGenerator<Piece> {
  yield* (await archivesInBlob(file, watch)).map(pieceOf);
}

export async function* evidenceInHashed(
  file: Sliceable,
  cid: string,
  watch: Watch,
): AsyncGenerator<Piece> {
  yield* (await archivesIn(file, () => Promise.resolve(cid), watch)).map(pieceOf);
}

const inspected = new WeakMap<Blob, Promise<Result[]>>();

/** Whether a file is, or holds, the archive that this was kept of. */
export async function compareWith(kept: Kept, file: Blob): Promise<FileCheck[]> {
  if (!inspected.has(file)) inspected.set(file, archivesInBlob(file));
  const none = new Uint8Array();
  const checks = ((await inspected.get(file)) ?? []).flatMap((one) =>
    'kept' in one &&
    equalBytes(one.kept.manifest, kept.manifest) &&
    equalBytes(one.kept.digest ?? none, kept.digest ?? none)
      ? one.checks
      : [],
  );
  const { raw: cid } = await cidsOf(file);
  if (checks.some((check) => check.cid === cid)) return checks;
  return [{ cid, outcome: 'fail', checkedAt: new Date().toISOString() }];
}
