import { type ByteStream, chunksOf } from '../../src/base/chunks.ts';
import { downloadChunks, type Fetch, statedLength } from '../../src/base/download.ts';
import { hasCode } from '../../src/base/errors.ts';
import { computeCids, type FileCids } from '../../src/credential/binding/cids.ts';
import { startsAsZip } from '../../src/credential/input/other-kinds.ts';
import type { WaczReport } from '../../src/file/wacz/report.ts';
import type { Sliceable } from '../../src/file/wacz/zip.ts';
import type { Job } from '../../src/ui/hooks/use-job.ts';
import { withSpool } from './spool.ts';

export interface Step {
  stage: 'reading' | 'downloading' | 'archive';
  bytes: number;
  total?: number;
}

export interface Examined {
  cids: FileCids;
  /** Both are absent for a file that is no web archive. */
  wacz?: WaczReport;
  waczError?: unknown;
  /** The server called it HTML, as it would a sign-in page. */
  isWebPage?: boolean;
}

const SPOOL_CHUNK = 256 * 1024;
const PROGRESS_PAUSE_MS = 200;
const DOWNLOAD_TIMEOUT_MS = 60_000;

export async function examineFile(file: File, job: Job<Step>): Promise<Examined> {
  const cids = await hash(file.stream(), job, (bytes) => ({
    stage: 'reading',
    bytes,
    total: file.size,
  }));
  const head = new Uint8Array(await file.slice(0, 4).arrayBuffer());
  const open = (): Promise<Sliceable> => Promise.resolve(file);
  return { cids, ...(await examineArchive(file.name, startsAsZip(head), open, job)) };
}

/** Downloads once. Only a ZIP is kept meanwhile, and that on disk. */
export function examineDownload(
  url: string,
  name: string,
  fetch: Fetch,
  job: Job<Step>,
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
        yield chunk;
      }
    }

    const cids = await hash(spooled(), job, (bytes) => ({ stage: 'downloading', bytes, total }));
    const archive = await examineArchive(name, isZip ?? false, () => spool.finish(), job);
    return { cids, isWebPage: isWebPage && !isZip, ...archive };
  });
}

function hash(input: ByteStream, job: Job<Step>, step: (bytes: number) => Step): Promise<FileCids> {
  const report = paced(job.report);
  return computeCids(input, { signal: job.signal, onProgress: (bytes) => report(step(bytes)) });
}

/** Drawing every chunk's progress would take longer than hashing it. */
function paced(report: (step: Step) => void): (step: Step) => void {
  let due = 0;
  return (step) => {
    if (performance.now() < due) return;
    due = performance.now() + PROGRESS_PAUSE_MS;
    report(step);
  };
}

/** An ordinary ZIP is passed over in silence, unless its name promises a WACZ. */
async function examineArchive(
  name: string,
  isZip: boolean,
  open: () => Promise<Sliceable>,
  job: Job<Step>,
): Promise<Pick<Examined, 'wacz' | 'waczError'>> {
  const isPromised = /\.wacz$/i.test(name);
  if (!isZip && !isPromised) return {};
  const { checkWacz } = await import('../../src/file/wacz/check.ts');
  const { signal } = job;
  const report = paced(job.report);
  try {
    const onProgress = (bytes: number, total: number): void =>
      report({ stage: 'archive', bytes, total });
    return { wacz: await checkWacz(await open(), { signal, onProgress }) };
  } catch (waczError) {
    signal.throwIfAborted();
    return hasCode(waczError, 'not-a-wacz') && !isPromised ? {} : { waczError };
  }
}
