import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { ask } from '../../src/messaging/worker.ts';
import { Notice } from '../../src/ui/controls/notice.tsx';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import { go } from '../router.ts';

/** In the library, where a user would look for a credential that they never came to save. */
export function ReceivingReminder(): JSX.Element | null {
  const { data: count } = useLoad(() => ask('countUnfinished'), []);
  if (!count) return null;
  const open = (
    <button type="button" class="small" onClick={() => go({ view: 'receive' })}>
      {t('receiveReview')}
    </button>
  );
  return <Notice actions={open}>{t('receiveUnfinished', { count })}</Notice>;
}
