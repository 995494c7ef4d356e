import { ask } from './worker.ts';

/** An id for one long call to the worker, which is told when `signal` is aborted. */
export function jobIdFor(signal: AbortSignal): string {
  const jobId = crypto.randomUUID();
  // This fails only if the worker has stopped, which ends the job as well.
  signal.addEventListener('abort', () => void ask('cancelJob', { jobId }).catch(() => {}));
  return jobId;
}
