import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { ConfirmButton } from '../../src/ui/controls/confirm-button.tsx';
import { EmptyState, ViewHeader } from '../../src/ui/controls/layout.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { changeCollection, useCollection } from '../../src/ui/hooks/collections.ts';
import { go } from '../router.ts';
import type { ViewProps } from '../router.ts';
import { SharingList } from './sharing-list.tsx';

export function HistoryView({ destination: { origin } }: ViewProps): JSX.Element {
  const { data: history, error } = useCollection('history');
  const all = [...(history ?? [])];
  const origins = [...new Set([origin, ...all.map(([, sharing]) => sharing.origin)])];
  const shown = all.filter(([, sharing]) => !origin || sharing.origin === origin);
  const clear = (): Promise<void> =>
    changeCollection(
      'history',
      shown.map(([id]) => [id, null]),
    );
  return (
    <>
      <ViewHeader title={t('sharingHistory')} intro={t('sharingHistoryIntro')} />
      <ErrorNotice error={error} />
      {all.length > 0 && (
        <div class="row wrap">
          <select
            aria-label={t('sharingSite')}
            autocomplete="off"
            value={origin ?? ''}
            onChange={({ currentTarget }) =>
              go({ view: 'history', origin: currentTarget.value || undefined })
            }
          >
            <option value="">{t('sharingEverySite')}</option>
            {origins
              .filter((one) => one !== undefined)
              .sort()
              .map((one) => (
                <option key={one}>{one}</option>
              ))}
          </select>
          <span class="grow" />
          {shown.length > 0 && (
            <ConfirmButton
              label={t(origin ? 'sharingClearSite' : 'sharingClear')}
              question={t('sharingClearQuestion', { count: shown.length })}
              onConfirm={clear}
            />
          )}
        </div>
      )}
      {history && shown.length === 0 && (
        <EmptyState icon="share" title={t('sharingEmpty')}>
          {t('sharingEmptyHint')}
        </EmptyState>
      )}
      {shown.length > 0 && <SharingList sharings={shown} />}
    </>
  );
}
