import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { EmptyState, ViewHeader } from '../../src/ui/controls/layout.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { useCollection } from '../../src/ui/hooks/collections.ts';
import { AddSource } from './add-source.tsx';
import { SourceRow } from './source-row.tsx';

export function SourcesView(): JSX.Element {
  const { data: sources, error } = useCollection('sources');
  return (
    <>
      <ViewHeader title={t('viewSources')} intro={t('sourcesIntro')} />
      <AddSource sources={sources} />
      <ErrorNotice error={error} />
      {sources?.size === 0 && (
        <EmptyState icon="server" title={t('sourcesEmpty')}>
          {t('sourcesEmptyHint')}
        </EmptyState>
      )}
      {sources && sources.size > 0 && (
        <ul class="list card" aria-label={t('viewSources')}>
          {[...sources]
            .sort(([, a], [, b]) => a.name.localeCompare(b.name))
            .map(([address, { name }]) => (
              <SourceRow key={address} address={address} name={name} />
            ))}
        </ul>
      )}
    </>
  );
}
