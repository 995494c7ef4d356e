import { messageOf } from '../../src/base/errors.ts';
import { t } from '../../src/i18n/text.ts';
import { fetchPrivately } from '../../src/messaging/private-fetch.ts';
import { call } from '../../src/messaging/worker.ts';
import { downloadTrustList, originsOf, type PublishedList } from '../../src/source/trust-lists.ts';
import { changeCollection } from '../../src/ui/hooks/collections.ts';
import { type Action, useAction } from '../../src/ui/hooks/use-action.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';

/** Downloads published lists and keeps each that arrives whole, though another fails. */
export function useListDownload(): Action<[PublishedList[]], true> {
  return useAction(async (lists: PublishedList[]) => {
    const origins = originsOf(lists);
    await requireHostAccess(origins);
    const failures: string[] = [];
    for (const published of lists) {
      try {
        const list = await downloadTrustList(published, { fetch: fetchPrivately, now: new Date() });
        await changeCollection('trustLists', [[list.kind, list]]);
      } catch (error) {
        failures.push(t('listFailed', { name: published.name, cause: messageOf(error) }));
      }
    }
    for (const address of origins) await call('releaseHost', { address });
    if (failures.length > 0) throw new Error(failures.join(' '));
    return true as const;
  });
}

export function hostsText(lists: PublishedList[]): string {
  const hosts = originsOf(lists).map((origin) => new URL(origin).host);
  return new Intl.ListFormat(t('language')).format(hosts);
}
