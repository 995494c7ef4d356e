import { type Inputs, useEffect, useState } from 'preact/hooks';
import { onNews } from '../../messaging/news.ts';

/**
 * A change that comes later than this after the last load is shown at once. It is longer than the
 * half second between the commits of a slow import, or every view would load again after each.
 */
const CALM_MS = 600;
/** One that comes sooner waits for a lull, which is short at first and then as long as a calm. */
const FIRST_LULL_MS = 50;
/** While the wallet keeps changing, as in an import, it is read again this often. */
const LONGEST_WAIT_MS = 4000;

export interface Loaded<T> {
  /** Absent until the first load ends. It stays while the next is under way. */
  data?: T;
  error?: unknown;
  /** True while `data` is not yet that of the current inputs. */
  loading: boolean;
}

/** Loads from the worker, and again when the inputs or the wallet change. */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T>, inputs: Inputs): Loaded<T> {
  const [result, setResult] = useState<{ data?: T; error?: unknown; inputs?: Inputs }>({});

  useEffect(() => {
    const unmounted = new AbortController();
    let [asked, started, lull, lastEnd] = [0, 0, 0, -Infinity];

    async function waitForLull(): Promise<void> {
      const sinceLast = (): number => performance.now() - lastEnd;
      lull = sinceLast() > CALM_MS ? 0 : lull === 0 ? FIRST_LULL_MS : CALM_MS;
      for (let seen = started; lull > 0 && seen < asked && sinceLast() < LONGEST_WAIT_MS;) {
        seen = asked;
        await new Promise((resume) => setTimeout(resume, lull));
      }
    }

    async function reload(): Promise<void> {
      if (asked++ > 0) return;
      while (started < asked) {
        await waitForLull();
        if (unmounted.signal.aborted) return;
        started = asked;
        const outcome = await load(unmounted.signal).then(
          (data) => ({ data }),
          (error: unknown) => ({ error }),
        );
        lastEnd = performance.now();
        if (!unmounted.signal.aborted) setResult({ ...outcome, inputs });
      }
      asked = started = 0;
    }

    void reload();
    const stopListening = onNews((news) => !('done' in news) && void reload());
    return () => {
      stopListening();
      unmounted.abort();
    };
  }, inputs);

  const current = result.inputs?.every((input, index) => Object.is(input, inputs[index]));
  return { data: result.data, error: result.error, loading: !current };
}
