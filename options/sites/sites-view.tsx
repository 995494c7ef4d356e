import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { useCollection } from '../../src/ui/collections.ts';
import { EmptyState, ViewHeader } from '../../src/ui/layout.tsx';
import { ErrorNotice } from '../../src/ui/notice.tsx';
import { useLoad } from '../../src/ui/use-load.ts';
import { ask } from '../../src/ui/worker.ts';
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
