// What becomes of the things that the user adds: credentials are saved, and other files are checked.
import type { Bytes } from '../base/bytes.ts';
import { CodedError } from '../base/errors.ts';
import { withoutSecrets } from '../capture/address.ts';
import { fetchInFrame } from '../capture/frame.ts';
import type { Piece } from '../credential/examination.ts';
import { findCarried } from '../credential/find-evidence.ts';
import { formatOf, hasExtension } from '../credential/formats/index.ts';
import { splitDownload } from '../credential/input/split-download.ts';
import { refusalFor } from '../credential/malformed.ts';
import type { Verdict } from '../credential/verdict.ts';
import { t } from '../i18n/text.ts';
import { fetchPrivately } from '../messaging/private-fetch.ts';
import { ask } from '../messaging/worker.ts';
import { type AddedFile, awaitsCheck, type Link } from './added-file.ts';
import type { Job, Step } from './examine-file.ts';
import { readyFiles } from './ready-files.ts';
import type { Input } from './save-inputs.ts';
import {
  type Search,
  SEARCHED_BINARY_BYTES,
  searchFile,
  type SearchOptions,
} from './search-file.ts';
import { isSidecar, matchSidecar } from './sidecars.ts';

export type AddingProgress =
  /** A share of all the bytes has been read, and so many pieces found in it. */
  | { stage: 'saving'; share: number; pieces: number }
  /** At one of the files that are checked, counting from 0. */
  | (Step & { index: number; count: number });

interface Options {
  signal: AbortSignal;
  /** Called very often. */
  onProgress: (progress: AddingProgress) => void;
  /** An input turned out to be an address. */
  onLink: (url: string) => void;
}

const FEW_FILES = 10;

let examiner: typeof import('./examine-file.ts') | undefined;

/** Even a module that is loaded takes longer to import than a small file takes to hash. */
async function loadExaminer(): Promise<NonNullable<typeof examiner>> {
  return (examiner ??= await import('./examine-file.ts'));
}

/**
 * The inputs for `saveInputs`. As they are read, each file is filled in with what came of it. Files
 * are checked after all credentials are committed, so the order in which they came does not matter.
 * On a second pass, nothing is downloaded or hashed again.
 */
export async function* addFiles(
  files: AddedFile[],
  options: Options,
): AsyncGenerator<Input | 'commit'> {
  for (const file of files) {
    if (file.link && !file.examined) yield* download(file, file.link, options);
  }
  yield* credentialsIn(files, options);
  yield 'commit';

  for (const file of files) file.isChecked ??= true;
  const waiting = files.filter(awaitsCheck);
  for (const [index, file] of waiting.entries()) {
    const report = (step: Step): void =>
      options.onProgress({ ...step, index, count: waiting.length });
    if (file.content) await check(file, file.content, { signal: options.signal, report });
  }
}

async function* credentialsIn(
  files: AddedFile[],
  { signal, onProgress, onLink }: Options,
): AsyncGenerator<Input> {
  const total = files.reduce((sum, { content }) => sum + (content?.size ?? 0), 0) || 1;
  const progress = { stage: 'saving' as const, share: 0, pieces: 0 };
  const at = new Date().toISOString();

  async function* counted(file: AddedFile, pieces: Input['pieces']): AsyncGenerator<Piece> {
    try {
      for await (const piece of pieces) {
        // The evidence is about the file that carries it.
        if ('bytes' in piece && (piece.file ?? piece.answers)) file.isChecked = !isSidecar(file);
        if ('refusal' in piece && piece.link) onLink(piece.link);
        else yield piece;
        if ('bytes' in piece) progress.pieces++;
      }
    } catch (error) {
      signal.throwIfAborted();
      yield { refusal: refusalFor(error) };
    }
  }

  let read = 0;
  const onRead = (length: number): void => void (progress.share += length / total);
  const searching = { signal, onRead, isOneOfMany: files.length > FEW_FILES };
  for await (const file of readyFiles(files, signal)) {
    progress.share = read / total;
    read += file.content?.size ?? 0;
    onProgress(progress);
    const search = await searchOf(file, searching);
    if (!search) continue;
    file.held = file.rejected = 0;
    file.unsaved = [];
    if (file.isText || search.kind === 'backup') file.isChecked = false;
    // A picture that holds a credential may have others about it, and so may a web archive.
    if (search.kind === 'media' || hasExtension(file.name, ({ carrier }) => carrier?.extension))
      file.isChecked = true;
    yield {
      capture: captureOf(file, at),
      pieces: counted(file, matchSidecar(search.pieces, file, files, signal)),
      ignores: file.isText ? undefined : search.ignores,
      onCounted(rejection) {
        file[rejection ? 'rejected' : 'held']++;
        if (rejection && formatOf(rejection)?.carrier) file.unsaved?.push(rejection);
        if (rejection?.status !== 'malformed') file.isChecked ??= false;
      },
    };
  }
}

async function searchOf(file: AddedFile, options: SearchOptions): Promise<Search | undefined> {
  const pieces = file.link?.isOnlyChecked ? undefined : file.examined?.carried;
  if (pieces) return { kind: 'zip', pieces };
  try {
    return file.content && (await searchFile(file.content, options));
  } catch (cause) {
    file.error = unreadable(cause);
    return undefined;
  }
}

async function check(file: AddedFile, content: File, job: Job): Promise<void> {
  job.signal.throwIfAborted();
  job.report({ stage: 'reading', bytes: 0, total: content.size });
  try {
    file.examined = await (await loadExaminer()).examineFile(content, job);
  } catch (cause) {
    job.signal.throwIfAborted();
    file.error = unreadable(cause);
  }
}

/**
 * The file is hashed as it arrives, and kept for a search if it is small enough. One that is cut off
 * cannot be checked, but gives an input with the credentials that arrived whole.
 */
async function* download(
  file: AddedFile,
  link: Link,
  { signal, onProgress }: Options,
): AsyncGenerator<Input> {
  const report = (step: Step): void => onProgress({ ...step, index: 0, count: 1 });
  let chunks: Bytes[] | undefined = [];
  let size = 0;
  function onChunk(chunk: Bytes): void {
    if ((size += chunk.length) > SEARCHED_BINARY_BYTES) chunks = undefined;
    chunks?.push(chunk.slice());
  }

  report({ stage: 'downloading', bytes: 0 });
  const { examineDownload } = await loadExaminer();
  const through = link.frame ? fetchInFrame(link.frame) : fetchPrivately;
  try {
    file.examined = await examineDownload(link.url, file.name, through, {
      signal,
      report,
      onChunk,
    });
  } catch (error) {
    if (signal.aborted || link.isOnlyChecked || !chunks?.length) throw error;
    yield {
      capture: captureOf(file, new Date().toISOString()),
      pieces: splitDownload(failingAfter(chunks, error)),
      ignores: ({ status }) => status === 'malformed',
    };
    return;
  }
  const content = chunks && new File(chunks, file.name);
  if (!link.isOnlyChecked) return void (file.content = content);
  file.unsaved = [];
  for await (const piece of file.examined.carried ?? (content ? findCarried(content, signal) : []))
    file.unsaved.push(...(await verdictsOn(piece)));
}

function* failingAfter(chunks: Bytes[], error: unknown): Generator<Bytes> {
  yield* chunks;
  throw error;
}

function captureOf({ name, link }: AddedFile, at: string): Input['capture'] {
  return { via: 'import', at, label: name, url: withoutSecrets(link?.url) };
}

/** By the worker, which has the user's trust lists. Nothing is saved. */
async function verdictsOn(piece: Piece): Promise<Verdict[]> {
  if ('refusal' in piece) return [piece.refusal];
  const previews = await ask('preview', { credentials: [piece.bytes], answers: piece.answers });
  return previews.map(({ verdict }) => verdict);
}

function unreadable(cause: unknown): CodedError {
  return new CodedError('unreadable-file', t('checkUnreadable'), { cause });
}
