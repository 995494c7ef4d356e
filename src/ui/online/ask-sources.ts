import { batchesOf } from '../../base/batches.ts';
import { subjectKey } from '../../base/cid.ts';
import { fetchPrivately } from '../../messaging/private-fetch.ts';
import { callUntil } from '../../messaging/worker.ts';
import { lookUp, type LookUpResult } from '../../source/client.ts';
import type { Capture, Preview } from '../../wallet/model.ts';
import { readCollection } from '../hooks/collections.ts';
import type { Job } from '../hooks/use-job.ts';
import { expectHostAccess } from './host-access.ts';

const PREVIEW_BATCH = 500;

export interface SourceAnswer extends LookUpResult {
  name: string;
  capture: Capture;
  /** The keys of the files that it was asked about. */
  keys: string[];
  /** One for each record. */
  previews: Preview[];
}

/** Asks every source at once, and reports the answers so far as each one is verified. */
export async function askSources(cids: string[], job: Job<SourceAnswer[]>): Promise<void> {
  const call = callUntil(job.signal);
  const sources = await readCollection('sources', call);
  await expectHostAccess([...sources.keys()]);
  const keys = await call('linkedKeys', { keys: cids.map(subjectKey) });
  const answers: SourceAnswer[] = [];

  await Promise.all(
    [...sources].map(async ([url, { name }]) => {
      const result = await lookUp(url, [...cids, ...keys], {
        fetch: fetchWithAccess,
        signal: job.signal,
      });
      const previews: Preview[] = [];
      for (const credentials of batchesOf(result.records, PREVIEW_BATCH)) {
        previews.push(...(await call('preview', { credentials })));
        job.signal.throwIfAborted();
      }
      answers.push({ ...result, name, keys, previews, capture: captureFrom(url, name) });
      job.report([...answers]);
    }),
  );
}

/** A server that has been removed meanwhile is not asked. */
async function fetchWithAccess(url: string, init?: RequestInit): Promise<Response> {
  await expectHostAccess([url]);
  return fetchPrivately(url, init);
}

export function captureFrom(url: string, name: string): Capture {
  return { via: 'source', at: new Date().toISOString(), url, label: name };
}
