import { useState } from 'preact/hooks';

export interface Action<Input extends unknown[], Output> {
  /** Starts the work at once, so that a permission request inside it still counts as the click's. */
  run: (...input: Input) => void;
  /** Forgets what came of the latest run. */
  reset: () => void;
  busy: boolean;
  result?: Output;
  error?: unknown;
}

/** Something the user sets off, with what came of its latest run. */
export function useAction<Input extends unknown[], Output>(
  work: (...input: Input) => Promise<Output>,
): Action<Input, Output> {
  const [state, setState] = useState<Omit<Action<Input, Output>, 'run' | 'reset'>>({ busy: false });
  const run = (...input: Input): void => {
    setState({ busy: true });
    work(...input).then(
      (result) => setState({ busy: false, result }),
      (error: unknown) => setState({ busy: false, error }),
    );
  };
  return { ...state, run, reset: () => setState(({ busy }) => ({ busy })) };
}
