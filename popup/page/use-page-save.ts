import { useEffect, useRef, useState } from 'preact/hooks';
import browser from 'webextension-polyfill';
import type { Rejected } from '../../src/import/save-inputs.ts';
import type { PageCalls } from '../../src/messaging/calls.ts';
import { canPostParcels, postParcel } from '../../src/messaging/parcel.ts';
import { type InputOf, type OutputOf, sendRequest } from '../../src/messaging/send.ts';
import { ask, askAgainIfStopped, call, onceUnlocked } from '../../src/messaging/worker.ts';

/** Chromium refuses a message of over 64 MiB, and base64 adds a third. */
const MESSAGE_BYTES = 32 * 1024 * 1024;

type Order = InputOf<PageCalls['savePage']>;
export type Chosen = Omit<Order, 'tabId' | 'loadedAt'>;

export interface PageSave {
  /** Absent when this page has had no save, or while one waits to begin. */
  report?: OutputOf<PageCalls['pageSaveReport']>;
  running: boolean;
  cancelled: boolean;
  error?: unknown;
  /** The save was of the page that the tab showed before. */
  isOfEarlierPage: boolean;
  /** What this popup last asked to save. */
  chosen?: Chosen;
  start: (chosen: Chosen) => void;
  cancel: () => void;
  keep: (rejected: Rejected) => Promise<void>;
}

/** The tab's save, which the worker carries out whether or not the popup stays open. */
export function usePageSave(tabId: number | undefined, loadedAt: number | undefined): PageSave {
  const [stored, setStored] = useState<PageSave['report']>();
  const [own, setOwn] = useState<{ phase?: 'asked' | 'withdrawn'; error?: unknown }>({});
  const last = useRef<{ order: Order; stopper: AbortController }>(undefined);
  const reads = useRef(0);
  const shownFrom = useRef<number>(undefined);

  async function read(): Promise<void> {
    if (tabId === undefined) return;
    const mine = ++reads.current;
    const report = await askAgainIfStopped('pageSaveReport', { tabId }).catch(() => undefined);
    if (mine === reads.current) setStored(report);
  }
  useEffect(() => {
    const onChanged = (changes: object): void => void ('saveReports' in changes && read());
    browser.storage.session.onChanged.addListener(onChanged);
    // Most popups find no report, and need not trouble the worker.
    void browser.storage.session.get('saveReports').then(onChanged);
    return () => browser.storage.session.onChanged.removeListener(onChanged);
  }, [tabId]);

  async function start(chosen: Chosen): Promise<void> {
    if (tabId === undefined || loadedAt === undefined) return;
    const { order, stopper } = (last.current = {
      order: { ...chosen, tabId, loadedAt },
      stopper: new AbortController(),
    });
    setOwn({ phase: 'asked' });
    const outcome = await onceUnlocked(() => send(order), stopper.signal).then(
      () => ({}),
      (error: unknown) => (stopper.signal.aborted ? { phase: 'withdrawn' as const } : { error }),
    );
    await read();
    setOwn(outcome);
  }

  if (stored && (stored.loadedAt === loadedAt || stored.state === 'running'))
    shownFrom.current = stored.loadedAt;
  const isOutdated = own.phase !== undefined && stored?.state !== 'running';
  const report = stored?.loadedAt === shownFrom.current && !isOutdated ? stored : undefined;
  return {
    report,
    running: own.phase === 'asked' || report?.state === 'running',
    cancelled: own.phase === 'withdrawn' || report?.state === 'cancelled',
    error: report?.state === 'interrupted' ? undefined : (own.error ?? report?.error),
    isOfEarlierPage: report !== undefined && report.loadedAt !== loadedAt,
    chosen: last.current?.order,
    start: (chosen) => void start(chosen),
    cancel() {
      last.current?.stopper.abort();
      if (tabId !== undefined) void askAgainIfStopped('cancelPageSave', { tabId }).then(read);
    },
    async keep(rejected) {
      if (tabId !== undefined) await call('keepRejected', { tabId, rejected });
    },
  };
}

/** As a message if it fits, since that has left by the time that the click is over. */
async function send(order: Order): Promise<unknown> {
  const size = order.inputs
    .flatMap(({ pieces }) => pieces)
    .reduce((sum, piece) => sum + ('bytes' in piece ? piece.bytes.length : 0), 0);
  if (size <= MESSAGE_BYTES || !canPostParcels()) return ask('savePage', order);
  return sendRequest({ call: 'savePage', parcel: await postParcel(order, []) });
}
