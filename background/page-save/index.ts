// The worker carries out the popup's saves, since a popup closes at any click outside it.
import { equals } from 'multiformats/bytes';
import { CodedError, hasCode, messageOf } from '../../src/base/errors.ts';
import { t } from '../../src/i18n/text.ts';
import type { Rejected } from '../../src/import/save-inputs.ts';
import { credentialHandlers } from '../credentials.ts';
import { onLocking, openWallet } from '../session.ts';
import { changeReports, readReports, type SaveReport, writeReport } from './reports.ts';
import { type SaveOrder, saveOrder } from './save.ts';

/** The saves under way, by tab. */
const running = new Map<number, AbortController>();

// A report names files, and says which were held. Only that a save was cut short may stay.
onLocking(() => {
  // Cleared first, or a save could take the abort for the user's Cancel and report that.
  const stoppers = [...running.values()];
  running.clear();
  for (const stopper of stoppers) stopper.abort();
  return changeReports((reports) =>
    reports
      .filter(({ state }) => state === 'running' || state === 'interrupted')
      .map(({ tabId, loadedAt }) => ({ tabId, loadedAt, state: 'interrupted' })),
  );
});

/** For the popup alone: a content script can neither start a save nor name a link to open. */
export const pageSaveHandlers = {
  /** Resolves when the save has ended, and its report says how. A lock makes it throw `locked`. */
  async savePage(order: SaveOrder): Promise<void> {
    const { tabId, loadedAt } = order;
    if (running.has(tabId)) throw new CodedError('save-running', t('pageSaveRunning'));
    const stopper = new AbortController();
    running.set(tabId, stopper);
    const isCurrent = (): boolean => running.get(tabId) === stopper;
    let report: SaveReport = { tabId, loadedAt, state: 'running' };
    const note = async (change: Partial<SaveReport>): Promise<void> => {
      if (isCurrent()) await writeReport((report = { ...report, ...change }));
    };

    try {
      await openWallet();
      await note({});
      await saveOrder(order, stopper.signal, note);
      await note({ state: 'done' });
    } catch (error) {
      if (hasCode(error, 'locked')) throw error;
      const isCancelled = stopper.signal.aborted;
      await note(isCancelled ? { state: 'cancelled' } : { state: 'done', error: messageOf(error) });
    } finally {
      if (isCurrent()) running.delete(tabId);
    }
    if (report.state === 'running') throw new CodedError('locked', t('pageSaveInterrupted'));
  },

  /** The tab's latest save. Works while locked. */
  async pageSaveReport({ tabId }: { tabId: number }): Promise<SaveReport | undefined> {
    const wasRunning = running.has(tabId);
    const report = (await readReports()).find((one) => one.tabId === tabId);
    const isAbandoned = report?.state === 'running' && !wasRunning && !running.has(tabId);
    return isAbandoned ? { ...report, state: 'interrupted' } : report;
  },

  cancelPageSave({ tabId }: { tabId: number }): void {
    running.get(tabId)?.abort();
  },

  /** Saves an invalid credential that the tab's report lists, and counts it there. */
  async keepRejected({ tabId, rejected }: { tabId: number; rejected: Rejected }): Promise<void> {
    const { bytes, answers, capture } = rejected;
    if (!bytes) return;
    const offers = [{ credentials: [bytes], answers, capture }];
    const { saved, alreadyHeld } = await credentialHandlers.save({ offers, keepInvalid: true });
    await changeReports((reports) => {
      const tally = reports.find((report) => report.tabId === tabId)?.tally;
      const index = tally?.rejections.findIndex((one) => one.bytes && equals(one.bytes, bytes));
      if (!tally || index === undefined || index < 0) return reports;
      tally.rejections.splice(index, 1);
      tally.saved += saved;
      tally.alreadyHeld += alreadyHeld;
      tally.rejected -= saved + alreadyHeld;
      return reports;
    });
  },
};
