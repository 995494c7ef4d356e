// Waiting for one file after another takes longer than searching them, so the next are got ready.
import { preload, PRELOAD_BYTES, preloadFrom } from '../base/preload.ts';
import { Thread } from '../base/thread.ts';
import { begunCidsOf, cidsOf, rememberCids } from '../credential/binding/cids.ts';
import type { AddedFile } from './added-file.ts';
import { isNamedAsCredentials } from './credential-names.ts';
import type { Reading } from './reading-thread.entry.ts';

/** Small files are read in groups up to these sizes. Any other file is a group by itself. */
const GROUP_FILES = 50;
const GROUP_BYTES = 1024 * 1024;

interface Group {
  files: AddedFile[];
  hashing: Promise<unknown>[];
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

function beginHere(files: AddedFile[], signal: AbortSignal): Group {
  const contentsOf = (some: AddedFile[]): File[] => some.flatMap(({ content }) => content ?? []);
  // A large file of credentials is read only once anyway, as a stream.
  const small = files.filter(
    (file) => sizeOf(file) <= (isLikelyChecked(file) ? PRELOAD_BYTES : GROUP_BYTES),
  );
  const release = preload(...contentsOf(small));
  const hashing = contentsOf(small.filter(isLikelyChecked)).map((one) => cidsOf(one, { signal }));
  return { files, hashing, release };
}

/** A file such as a photograph is a group by itself, and hashing it takes longer than searching it. */
function contentForThread([file]: AddedFile[]): File | undefined {
  if (!file?.content || !isLikelyChecked(file) || begunCidsOf(file.content)) return undefined;
  return sizeOf(file) > GROUP_BYTES && sizeOf(file) <= PRELOAD_BYTES ? file.content : undefined;
}

function beginOn(thread: Thread<Blob, Reading>, files: AddedFile[], content: File): Group {
  const reading = thread.ask(content);
  const release = preloadFrom(
    content,
    reading.then(({ bytes }) => bytes),
  );
  const cids = rememberCids(
    content,
    reading.then(({ cids }) => cids),
  );
  return { files, hashing: [cids], release };
}

/**
 * The files in order. At most two groups are in memory, and they are hashed while they are, so the
 * check that follows finds their CIDs made. It meets any failure again, and reports it.
 */
export async function* readyFiles(
  files: AddedFile[],
  signal: AbortSignal,
): AsyncGenerator<AddedFile> {
  let thread: Thread<Blob, Reading> | undefined;
  function begin(group: AddedFile[]): Group {
    const content = contentForThread(group);
    if (!content) return beginHere(group, signal);
    thread ??= new Thread('/reading-thread.js', (cause) => new Error(cause));
    return beginOn(thread, group, content);
  }

  let current: Group | undefined;
  let next: Group | undefined;
  try {
    for (const group of groupsOf(files)) {
      next = begin(group);
      yield* current?.files ?? [];
      await Promise.allSettled(current?.hashing ?? []);
      current?.release();
      current = next;
    }
    yield* current?.files ?? [];
    await Promise.allSettled(current?.hashing ?? []);
  } finally {
    current?.release();
    next?.release();
    thread?.stop();
  }
}
