import { itemsOf } from '../../src/base/pages.ts';
import { t } from '../../src/i18n/text.ts';
import { beginOnlineCheck } from '../../src/messaging/online-check.ts';
import { ask, call, callUntil } from '../../src/messaging/worker.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';
import type { Selection } from '../../src/wallet/model.ts';
import type { Stamped } from '../../src/wallet/timestamps.ts';
import { partsOf } from '../export/parts.ts';

export interface TimestampSettings {
  stampWhatISign: boolean;
  completeDaily: boolean;
  stampAt: string[];
}

export function useTimestampSettings(): TimestampSettings | undefined {
  return useLoad(() => ask('timestampSettings'), []).data;
}

export function whatCalendarsLearn(addresses: string[]): string {
  if (addresses.length === 0) return t('stampNoCalendars');
  return t('stampLearns', { hosts: hostsOf(addresses) });
}

export function hostsOf(addresses: string[]): string {
  return [...new Set(addresses.map((address) => URL.parse(address)?.host ?? address))].join(', ');
}

/** One online check with borrowed access to these hosts. Call it before any `await` in a click's handler. */
export async function withAccessTo<T>(
  addresses: string[],
  signal: AbortSignal,
  work: (checkId: string) => Promise<T>,
): Promise<T> {
  await requireHostAccess(addresses);
  const { checkId, end } = beginOnlineCheck(signal);
  try {
    return await work(checkId);
  } finally {
    end();
    await giveBack(addresses);
  }
}

export async function giveBack(addresses: string[]): Promise<void> {
  for (const address of addresses) await call('releaseHost', { address });
}

/**
 * Each of the user's keys gets a tree of its own. Proofs of one tree share their path, which would
 * tie a pseudonym to a byline.
 */
export async function stampSelection(
  selection: Selection,
  checkId: string,
  signal: AbortSignal,
): Promise<Stamped> {
  const call = callUntil(signal);
  const own = new Set((await call('signingKeys')).map(({ issuer }) => issuer));
  const trees = new Map<string, Set<string>>();
  for (const part of partsOf(selection)) {
    const held = await itemsOf((after) => call('credentials', { ...part, after }), signal);
    for (const {
      id,
      verdict: { issuer = '' },
    } of held) {
      const tree = own.has(issuer) ? issuer : '';
      trees.set(tree, (trees.get(tree) ?? new Set<string>()).add(id));
    }
  }
  const total: Stamped = { stamped: 0, unstamped: 0, failures: [] };
  for (const ids of trees.values()) {
    const { stamped, unstamped, failures } = await call('stamp', { ids: [...ids], checkId });
    total.stamped += stamped;
    total.unstamped += unstamped;
    total.failures = [...new Set([...total.failures, ...failures])];
  }
  return total;
}
