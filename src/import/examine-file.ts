import type { Bytes } from '../base/bytes.ts';
import { downloadChunks, type Fetch, statedLength } from '../base/download.ts';
import { chunksOf } from '../base/chunks.ts';
import { CHUNK_BYTES } from '../base/sliceable.ts';
import { cidsOf, computeCids, type FileCids } from '../credential/binding/cids.ts';
import type { Piece } from '../credential/examination.ts';
import { carriedByHashed } from '../credential/find-evidence.ts';
import { startsAsZip } from '../credential/input/other-kinds.ts';
import { withSpool } from './spool/index.ts';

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
  /** The evidence that a download carries about itself. */
  carried?: Piece[];
  /** The server called it HTML, as it would a sign-in page. */
  isWebPage?: boolean;
}

const DOWNLOAD_TIMEOUT_MS = 60_000;

/** A file that was hashed while its evidence was taken out is not read again. */
export async function examineFile(file: File, job: Job): Promise<Examined> {
  return { cids: await cidsOf(file, watch(job, 'reading', file.size)) };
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
    async function* shown(): AsyncGenerator<Bytes> {
      for await (const chunk of download) {
        job.onChunk?.(chunk);
        yield chunk;
      }
    }
    async function* spooled(): AsyncGenerator<Uint8Array> {
      for await (const chunk of chunksOf(shown(), CHUNK_BYTES)) {
        if ((isZip ??= startsAsZip(chunk))) await spool.append(chunk);
        yield chunk;
      }
    }

    const { signal, report } = job;
    const onProgress = (bytes: number): void => report({ stage: 'downloading', bytes, total });
    const cids = await computeCids(spooled(), { signal, onProgress });
    if (!isZip) return { cids, isWebPage };

    const carried: Piece[] = [];
    const reading = watch(job, 'archive', cids.size);
    for await (const piece of carriedByHashed(await spool.finish(), cids.raw, reading))
      carried.push(piece);
    return { cids, ...(carried.length > 0 && { carried }) };
  });
}

function watch(
  { signal, report }: Job,
  stage: Step['stage'],
  total: number,
): { signal: AbortSignal; onRead: (length: number) => void } {
  let bytes = 0;
  return {
    signal,
    onRead: (length) => report({ stage, bytes: Math.min((bytes += length), total), total }),
  };
}
