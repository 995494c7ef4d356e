import { useEffect, useRef, useState } from 'preact/hooks';
import { BatchSender } from '../../import/batch-sender.ts';
import {
  type Input,
  type Inputs,
  type Rejected,
  saveInputs,
  type Tally,
} from '../../import/save-inputs.ts';
import { call } from '../../messaging/worker.ts';
import { useLockState } from '../hooks/lock-state.ts';

interface State {
  running: boolean;
  tally?: Tally;
  cancelled?: boolean;
  error?: unknown;
}

/** A save's progress or result, and what the user can do about it. */
export interface ShownSave extends State {
  cancel: () => void;
  keep: (rejected: Rejected) => Promise<void>;
  /** Reads the last inputs again, and keeps their invalid credentials too. */
  keepAll: () => Promise<void>;
}

export interface Saving extends ShownSave {
  /** Give a function when the inputs can be read only once, or should stop on cancel. Never rejects. */
  start: (inputs: ToSave) => Promise<void>;
  /** Forgets the result of a save that has ended. */
  clear: () => void;
}

type ToSave = Input[] | ((signal: AbortSignal) => Inputs);

/** One save at a time, of any size. Show it with `SaveResults`. */
export function useSaving(): Saving {
  const [state, setState] = useState<State>({ running: false });
  const stopper = useRef<AbortController | undefined>(undefined);
  const last = useRef<ToSave>([]);
  const update = (change: Partial<State>): void => setState((before) => ({ ...before, ...change }));

  // The report names files, often by their CIDs, and says which were held.
  const isLocked = useLockState().state === 'locked';
  useEffect(() => {
    if (isLocked && !state.running) clear();
  }, [isLocked]);

  function clear(): void {
    last.current = [];
    setState({ running: false });
  }

  async function run(inputs: ToSave, keepInvalid: boolean): Promise<void> {
    last.current = inputs;
    const { signal } = (stopper.current = new AbortController());
    setState({ running: true });
    try {
      const onTally = (tally: Tally): void => update({ tally });
      await saveInputs(typeof inputs === 'function' ? inputs(signal) : inputs, {
        sender: new BatchSender(signal),
        signal,
        keepInvalid,
        onTally,
      });
    } catch (error) {
      if (error !== signal.reason) update({ error });
    }
    update({ running: false, cancelled: signal.aborted });
  }

  async function keep(rejected: Rejected): Promise<void> {
    const { bytes, answers, capture } = rejected;
    const offers = [{ credentials: bytes ? [bytes] : [], answers, capture }];
    const { saved, alreadyHeld } = await call('save', { offers, keepInvalid: true });
    setState(({ tally, ...rest }) => ({
      ...rest,
      tally: tally && {
        ...tally,
        saved: tally.saved + saved,
        alreadyHeld: tally.alreadyHeld + alreadyHeld,
        rejected: tally.rejected - saved - alreadyHeld,
        rejections: tally.rejections.filter((other) => other !== rejected),
      },
    }));
  }

  return {
    ...state,
    start: (inputs) => run(inputs, false),
    cancel: () => stopper.current?.abort(),
    clear,
    keep,
    keepAll: () => run(last.current, true),
  };
}
