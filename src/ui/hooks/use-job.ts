import { useEffect, useRef, useState } from 'preact/hooks';
import { type Action, useAction } from './use-action.ts';

export interface Job<Progress> {
  signal: AbortSignal;
  report: (progress: Progress) => void;
}

interface JobState<Progress> {
  progress?: Progress;
  cancel: () => void;
  cancelled: boolean;
}

/** Long work that reports progress and can be cancelled. Leaving the view cancels it too. */
export function useJob<Progress, Input extends unknown[], Output>(
  work: (job: Job<Progress>, ...input: Input) => Promise<Output>,
): Action<Input, Output> & JobState<Progress> {
  const [progress, report] = useState<Progress>();
  const stopper = useRef(new AbortController());
  const action = useAction((...input: Input) => {
    report(undefined);
    stopper.current = new AbortController();
    return work({ signal: stopper.current.signal, report }, ...input);
  });
  const cancel = (): void => stopper.current.abort();
  useEffect(() => cancel, []);

  const cancelled = stopper.current.signal.aborted && action.error !== undefined;
  return { ...action, error: cancelled ? undefined : action.error, progress, cancel, cancelled };
}
