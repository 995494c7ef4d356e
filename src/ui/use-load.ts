import { type Inputs, useEffect, useState } from 'preact/hooks';
import { onNews } from '../messaging/news.ts';

/** While the wallet keeps changing, as in an import, the pause between reloads doubles. */
const PAUSE_MS = { first: 50, longest: 1000 };
/** A change that comes later than this after the last load is shown at once. */
const CALM_MS = 400;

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
    let [asked, started, pause, lastEnd] = [0, 0, 0, -Infinity];

    async function reload(): Promise<void> {
      if (asked++ > 0) return;
      while (started < asked) {
        const isCalm = performance.now() - lastEnd > CALM_MS;
        pause = isCalm ? 0 : Math.min(pause * 2 || PAUSE_MS.first, PAUSE_MS.longest);
        if (pause > 0) await new Promise((resume) => setTimeout(resume, pause));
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
    const stopListening = onNews(({ topic }) => topic !== 'moving' && void reload());
    return () => {
      stopListening();
      unmounted.abort();
    };
  }, inputs);

  const current = result.inputs?.every((input, index) => Object.is(input, inputs[index]));
  return { data: result.data, error: result.error, loading: !current };
}
