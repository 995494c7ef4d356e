// Waiting for one file after another takes longer than searching them, so the next are got ready.
import { preload, PRELOAD_BYTES } from '../base/preload.ts';
import type { AddedFile } from './added-file.ts';
import { isNamedAsCredentials } from './credential-names.ts';

/** Small files are read in groups up to these sizes. Any other file is a group by itself. */
const GROUP_FILES = 50;
const GROUP_BYTES = 1024 * 1024;

type Hash = (content: File) => Promise<unknown>;

interface Group {
  files: AddedFile[];
  hashing: Promise<unknown>;
  release: () => void;
}

const sizeOf = ({ content }: AddedFile): number => content?.size ?? 0;

function isLikelyChecked({ name, isText, examined }: AddedFile): boolean {
  return !isText && !examined && !isNamedAsCredentials(name);
}

function* groupsOf(files: AddedFile[]): Generator<AddedFile[]> {
  let group: AddedFile[] = [];
  let bytes = 0;
  for (const file of files) {
    if (group.length === GROUP_FILES || (group.length > 0 && bytes + sizeOf(file) > GROUP_BYTES)) {
      yield group;
      [group, bytes] = [[], 0];
    }
    group.push(file);
    bytes += sizeOf(file);
  }
  yield group;
}

function begin(files: AddedFile[], hash: Hash): Group {
  const contentsOf = (some: AddedFile[]): File[] => some.flatMap(({ content }) => content ?? []);
  // A large file of credentials is read only once anyway, as a stream.
  const small = files.filter(
    (file) => sizeOf(file) <= (isLikelyChecked(file) ? PRELOAD_BYTES : GROUP_BYTES),
  );
  const release = preload(...contentsOf(small));
  // The check of a file meets any failure again, and reports it.
  const hashing = Promise.allSettled(contentsOf(small.filter(isLikelyChecked)).map(hash));
  return { files, hashing, release };
}

/** The files in order. At most two groups are in memory, and they are hashed while they are. */
export async function* readyFiles(files: AddedFile[], hash: Hash): AsyncGenerator<AddedFile> {
  let current: Group | undefined;
  let next: Group | undefined;
  try {
    for (const group of groupsOf(files)) {
      next = begin(group, hash);
      yield* current?.files ?? [];
      await current?.hashing;
      current?.release();
      current = next;
    }
    yield* current?.files ?? [];
    await current?.hashing;
  } finally {
    current?.release();
    next?.release();
  }
}
