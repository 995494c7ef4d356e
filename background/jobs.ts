/** The long calls under way, by the id that their page gave them. */
const jobs = new Map<string, AbortController>();

export const jobHandlers = {
  cancelJob({ jobId }: { jobId: string }): void {
    jobs.get(jobId)?.abort();
  },
};

/** Runs a call that its page can cancel. The call itself decides where it can stop. */
export async function asJob<T>(
  jobId: string | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const stopper = new AbortController();
  if (jobId === undefined) return work(stopper.signal);
  jobs.set(jobId, stopper);
  try {
    return await work(stopper.signal);
  } finally {
    jobs.delete(jobId);
  }
}
