import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { ask } from '../../src/messaging/worker.ts';
import { EmptyState, ViewHeader } from '../../src/ui/controls/layout.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { useCollection } from '../../src/ui/hooks/collections.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import { SiteRow } from './site-row.tsx';

export function SitesView(): JSX.Element {
  const { data: sites, error } = useLoad(() => ask('sites'), []);
  const { data: history } = useCollection('history');
  const sharings = Map.groupBy(history?.values() ?? [], ({ origin }) => origin);
  return (
    <>
      <ViewHeader title={t('sitesView')} intro={t('sitesIntro')} />
      <ErrorNotice error={error} />
      {sites?.length === 0 && (
        <EmptyState icon="globe" title={t('sitesEmpty')}>
          {t('sitesEmptyHint')}
        </EmptyState>
      )}
      {sites && sites.length > 0 && (
        <ul class="list card" aria-label={t('sitesView')}>
          {sites
            .toSorted((a, b) => new URL(a.origin).host.localeCompare(new URL(b.origin).host))
            .map((site) => (
              <SiteRow key={site.origin} site={site} shared={sharings.get(site.origin)?.length} />
            ))}
        </ul>
      )}
    </>
  );
}
