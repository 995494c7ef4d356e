import type { Bytes } from '../base/bytes.ts';
import { downloadChunks, type Fetch, statedLength } from '../base/download.ts';
import { hasCode } from '../base/errors.ts';
import { startsAsZip } from '../credential/input/other-kinds.ts';
import { type ByteStream, chunksOf } from '../base/chunks.ts';
import { computeCids, type FileCids } from '../credential/binding/cids.ts';
import type { WaczReport } from '../file/wacz/report.ts';
import type { Sliceable } from '../file/wacz/zip.ts';
import { withSpool } from './spool.ts';

export interface Step {
  stage: 'reading' | 'downloading' | 'archive';
  bytes: number;
  total?: number;
}

export interface Job {
  signal: AbortSignal;
  report: (step: Step) => void;
}

export interface Examined {
  cids: FileCids;
  /** Both are absent for a file that is no web archive. */
  wacz?: WaczReport;
  waczError?: unknown;
  /** The server called it HTML, as it would a sign-in page. */
  isWebPage?: boolean;
}

/** A file that has been hashed, picked or downloaded alike. */
interface Content {
  name: string;
  cids: FileCids;
  isZip: boolean;
  /** Of downloads, only a ZIP can be read again. */
  open: () => Promise<Sliceable>;
}

const SPOOL_CHUNK = 256 * 1024;
const DOWNLOAD_TIMEOUT_MS = 60_000;

export async function examineFile(file: File, job: Job): Promise<Examined> {
  const cids = await hash(file.stream(), job, (bytes) => ({
    stage: 'reading',
    bytes,
    total: file.size,
  }));
  const head = new Uint8Array(await file.slice(0, 4).arrayBuffer());
  const open = (): Promise<Sliceable> => Promise.resolve(file);
  return examineContent({ name: file.name, cids, isZip: startsAsZip(head), open }, job);
}

/** Downloads once. Only a ZIP is kept meanwhile, and that on disk. */
export function examineDownload(
  url: string,
  name: string,
  fetch: Fetch,
  job: Job & { onChunk?: (chunk: Bytes) => void },
): Promise<Examined> {
  return withSpool(async (spool) => {
    let total: number | undefined;
    let isWebPage: boolean | undefined;
    let isZip: boolean | undefined;
    const download = downloadChunks(url, {
      fetch,
      signal: job.signal,
      maxBytes: Infinity,
      timeoutMs: DOWNLOAD_TIMEOUT_MS,
      onResponse(response) {
        total = statedLength(response);
        isWebPage = response.headers.get('content-type')?.startsWith('text/html');
      },
    });
    async function* spooled(): AsyncGenerator<Uint8Array> {
      for await (const chunk of chunksOf(download, SPOOL_CHUNK)) {
        if ((isZip ??= startsAsZip(chunk))) await spool.append(chunk);
        job.onChunk?.(chunk);
        yield chunk;
      }
    }

    const cids = await hash(spooled(), job, (bytes) => ({ stage: 'downloading', bytes, total }));
    const content = { name, cids, isZip: isZip ?? false, open: () => spool.finish() };
    return { ...(await examineContent(content, job)), isWebPage: isWebPage && !isZip };
  });
}

function hash(input: ByteStream, job: Job, step: (bytes: number) => Step): Promise<FileCids> {
  return computeCids(input, { signal: job.signal, onProgress: (bytes) => job.report(step(bytes)) });
}

async function examineContent(content: Content, job: Job): Promise<Examined> {
  return { cids: content.cids, ...(await examineArchive(content, job)) };
}

/** An ordinary ZIP is passed over in silence, unless its name promises a WACZ. */
async function examineArchive(
  { name, isZip, open }: Content,
  { signal, report }: Job,
): Promise<Pick<Examined, 'wacz' | 'waczError'>> {
  const isPromised = /\.wacz$/i.test(name);
  if (!isZip && !isPromised) return {};
  const { checkWacz } = await import('../file/wacz/check.ts');
  try {
    const onProgress = (bytes: number, total: number): void =>
      report({ stage: 'archive', bytes, total });
    return { wacz: await checkWacz(await open(), { signal, onProgress }) };
  } catch (waczError) {
    signal.throwIfAborted();
    return hasCode(waczError, 'not-a-wacz') && !isPromised ? {} : { waczError };
  }
}
