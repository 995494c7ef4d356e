import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { PUBLISHED_LISTS } from '../../src/source/trust-lists.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { useCollection } from '../../src/ui/hooks/collections.ts';
import { hostsText, useListDownload } from './use-list-download.ts';

/** Offers the published lists that the wallet lacks. With all of them held, it shows `otherwise`. */
export function TrustListOffer(props: {
  reason: string;
  otherwise?: JSX.Element;
}): JSX.Element | null {
  const { data: held } = useCollection('trustLists');
  const downloading = useListDownload();
  if (!held) return null;
  const missing = PUBLISHED_LISTS.filter(({ kind }) => !held.has(kind));
  if (missing.length === 0)
    return props.otherwise ?? (downloading.result ? <Notice>{t('listsHeld')}</Notice> : null);
  const download = (
    <button type="button" disabled={downloading.busy} onClick={() => downloading.run(missing)}>
      {t(downloading.busy ? 'listsDownloading' : 'listsDownload')}
    </button>
  );
  return (
    <div class="stack tight">
      <Notice tone="neutral" actions={download}>
        <p>{props.reason}</p>
        <p class="muted small">{t('listsHosts', { hosts: hostsText(missing) })}</p>
      </Notice>
      <ErrorNotice error={downloading.error} />
    </div>
  );
}
