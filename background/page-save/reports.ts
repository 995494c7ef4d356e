// Reports are in session storage, which is held in memory and outlives the worker.
import browser from 'webextension-polyfill';
import type { Json } from '../../src/base/json.ts';
import { createQueue } from '../../src/base/queue.ts';
import type { Tally } from '../../src/import/save-inputs.ts';
import { pack, unpack } from '../../src/messaging/wire.ts';

/** Session storage has room for 10 MB, which the unlocked key and sites' requests need too. */
const KEPT_REPORTS = 4;

/** How far a save from a page has got. Its tally counts only what is committed. */
export interface SaveReport {
  tabId: number;
  /** See `Findings.loadedAt`. */
  loadedAt: number;
  /** `interrupted`: by a lock, or because the browser stopped the worker. */
  state: 'running' | 'done' | 'cancelled' | 'interrupted';
  tally?: Tally;
  /** Files that the save was about, and that a scan of the page would not find. */
  keys?: string[];
  error?: string;
}

const inOrder = createQueue();

export function readReports(): Promise<SaveReport[]> {
  return inOrder(read);
}

export function writeReport(report: SaveReport): Promise<void> {
  return changeReports((reports) =>
    [report, ...reports.filter(({ tabId }) => tabId !== report.tabId)].slice(0, KEPT_REPORTS),
  );
}

export function changeReports(change: (reports: SaveReport[]) => SaveReport[]): Promise<void> {
  return inOrder(async () => {
    const reports = change(await read());
    if (reports.length === 0) await browser.storage.session.remove('saveReports');
    else await browser.storage.session.set({ saveReports: pack(reports) });
  });
}

async function read(): Promise<SaveReport[]> {
  const { saveReports } = await browser.storage.session.get('saveReports');
  return saveReports ? (unpack(saveReports as Json) as SaveReport[]) : [];
}
