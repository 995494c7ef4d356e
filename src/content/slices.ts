import { nextTask } from '../base/next-task.ts';

/** Work that yields wherever it may be paused. */
export type Pausable<T> = Generator<void, T, undefined>;

const SLICE_MS = 8;

/** Runs the work a few milliseconds at a time, so that the page stays responsive. */
export async function inSlices<T>(work: Pausable<T>): Promise<T> {
  for (let due = performance.now() + SLICE_MS; ;) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() < due) continue;
    await nextTask();
    due = performance.now() + SLICE_MS;
  }
}
