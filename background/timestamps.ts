import browser from 'webextension-polyfill';
import { submissionAddresses } from '../src/credential/timestamp/submit.ts';
import { changeCollection, type Changes, readSettings } from '../src/wallet/collections.ts';
import type { Selection, Settings } from '../src/wallet/model.ts';
import { idsOfSelection } from '../src/wallet/read.ts';
import {
  completeProofs,
  completeProofsIfDue,
  type Completion,
  type PendingProofs,
  pendingProofs,
  stamp,
  type Stamped,
} from '../src/wallet/timestamps.ts';
import type { Wallet } from '../src/wallet/wallet.ts';
import { fetchForCheck } from './online-checks.ts';
import { onWalletOpened, openWallet, warnUnlessLocked } from './session.ts';
import { stayAwakeFor } from './stay-awake.ts';

const ALARM = 'complete-timestamps';
/** The wallet may be locked when the day is up, so the alarm rings more often than the work is due. */
const ALARM_MINUTES = 60;

type Switches = Pick<Settings, 'stampWhatISign' | 'completeDaily'>;

/** Firefox asks a host only with its permission, which a page must request within the user's click. */
export const timestampHandlers = {
  /**
   * The two switches, both off by default, and the addresses that stamping sends to. Those follow
   * the setting `calendars`. Each learns the user's IP address, the time and 32 random-looking bytes.
   */
  async timestampSettings(): Promise<Switches & { stampAt: string[] }> {
    const settings = await readSettings(await openWallet());
    const { stampWhatISign = false, completeDaily = false, calendars } = settings;
    return { stampWhatISign, completeDaily, stampAt: submissionAddresses(calendars) };
  },

  /** Changes the switches that are given. Use this for `completeDaily`, since it also sets the alarm. */
  async changeTimestampSettings(switches: Partial<Switches>): Promise<void> {
    const wallet = await openWallet();
    const changes = (['stampWhatISign', 'completeDaily'] as const).flatMap(
      (name): Changes<'settings'> => (name in switches ? [[name, switches[name] ?? null]] : []),
    );
    await changeCollection(wallet, 'settings', changes);
    await keepAlarmInStep(wallet);
  },

  /**
   * Stamps, as one Merkle tree, the selected attestations that have no usable proof, whoever signed
   * them. The others are passed over, and if none is left no request is made. A calendar's failure
   * is in the result, not thrown. `checkId` is from `beginOnlineCheck`, and lets the user cancel.
   */
  async stamp({ checkId, ...selection }: Selection & { checkId?: string }): Promise<Stamped> {
    const wallet = await openWallet();
    return stamp(wallet, await idsOfSelection(wallet, selection), fetchForCheck(checkId));
  },

  /** The whole wallet's incomplete proofs, offline. It reads every credential: ask once, not on each change. */
  async pendingProofs(): Promise<PendingProofs> {
    return pendingProofs(await openWallet());
  },

  /**
   * Asks the calendars and the block explorer about every pending proof. To show progress, pass the
   * `ids` of `pendingProofs` in batches under one `checkId`: each address is then asked once.
   */
  async completeProofs(input: { ids?: string[]; checkId?: string } = {}): Promise<Completion> {
    const wallet = await openWallet();
    const ids = input.ids ?? (await pendingProofs(wallet)).ids;
    return completeProofs(wallet, ids, fetchForCheck(input.checkId));
  },
};

export function completeProofsDaily(): void {
  // A browser may drop its alarms when it restarts.
  onWalletOpened(keepAlarmInStep);
  browser.alarms.onAlarm.addListener(({ name }) => {
    if (name === ALARM) stayAwakeFor(completeIfDue()).catch(warnUnlessLocked);
  });
}

async function completeIfDue(): Promise<void> {
  await completeProofsIfDue(await openWallet(), fetchForCheck());
}

async function keepAlarmInStep(wallet: Wallet): Promise<void> {
  if (!(await readSettings(wallet)).completeDaily) await browser.alarms.clear(ALARM);
  else if (!(await browser.alarms.get(ALARM)))
    await browser.alarms.create(ALARM, { delayInMinutes: 1, periodInMinutes: ALARM_MINUTES });
}
