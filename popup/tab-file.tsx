import type { JSX } from 'preact';
import browser, { type Tabs } from 'webextension-polyfill';
import { checkDestination } from '../src/capture/destinations.ts';
import { originOf } from '../src/capture/page.ts';
import { t } from '../src/i18n/text.ts';
import { type Destination, openOptions } from '../src/messaging/destination.ts';
import { Notice } from '../src/ui/controls/notice.tsx';
import { useLoad } from '../src/ui/hooks/use-load.ts';

const FILE_TYPE = /^(?:image|video|audio)\/|^application\/pdf$/;

/** For a tab that shows only a picture, a recording or a PDF. */
export function TabFile({ tab }: { tab?: Tabs.Tab }): JSX.Element | null {
  const { data: destination } = useLoad(() => destinationOf(tab), [tab]);
  if (!destination) return null;
  const check = (
    <button type="button" class="primary" onClick={() => void openOptions(destination)}>
      {t('checkTabFile')}
    </button>
  );
  return <Notice actions={check}>{t('checkTabFileHint')}</Notice>;
}

async function destinationOf(tab?: Tabs.Tab): Promise<Destination | undefined> {
  if (tab?.id === undefined || !tab.url || !originOf(tab.url)) return undefined;
  const type = await typeShown(tab.id, tab.url);
  if (!FILE_TYPE.test(type)) return undefined;
  // A picture is read through its tab, which needs no permission. Anything else may be huge.
  const frame = type.startsWith('image/') ? { tabId: tab.id, frameId: 0 } : undefined;
  return { ...checkDestination(tab.url), frame };
}

async function typeShown(tabId: number, url: string): Promise<string> {
  const replies = await browser.scripting
    .executeScript({ target: { tabId }, func: () => document.contentType, injectImmediately: true })
    .catch(() => []);
  const type = replies[0]?.result;
  if (typeof type === 'string') return type;
  // No extension may read Firefox's PDF viewer, so only the address can tell.
  return /\.pdf$/i.test(new URL(url).pathname) ? 'application/pdf' : '';
}
