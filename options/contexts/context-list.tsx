import type { JSX } from 'preact';
import { canonicalJson } from '../../src/base/canonical-json.ts';
import { namesVersion, UNVERSIONED_CONTEXT } from '../../src/credential/contexts/unversioned.ts';
import { formatTime } from '../../src/i18n/dates.ts';
import { t } from '../../src/i18n/text.ts';
import { EmptyState } from '../../src/ui/controls/layout.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { changeCollection, useCollection } from '../../src/ui/hooks/collections.ts';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { hashOf } from './pin.ts';

export function Hash({ hex }: { hex: string }): JSX.Element {
  return (
    <span class="muted small">
      {t('contextsHash')} <span class="mono">{hex}</span>
    </span>
  );
}

export function AddedContexts(): JSX.Element {
  const { data: contexts, error } = useCollection('contexts');
  const removal = useAction((url: string) => changeCollection('contexts', [[url, null]]));
  return (
    <>
      <ErrorNotice error={error ?? removal.error} />
      {contexts?.size === 0 && (
        <div class="card">
          <EmptyState icon="braces" title={t('contextsNoneAdded')}>
            {t('contextsNoneAddedHint')}
          </EmptyState>
        </div>
      )}
      {contexts && contexts.size > 0 && (
        <ul class="card list">
          {Array.from(contexts, ([url, { sha256, addedAt }]) => (
            <li key={url} class="row">
              <div class="grow stack tight">
                <Untrusted text={namesVersion(url) ? UNVERSIONED_CONTEXT : url} />
                <Hash hex={sha256} />
                <span class="muted small">
                  {t(namesVersion(url) ? 'contextsVersionAddedOn' : 'contextsAddedOn', {
                    time: formatTime(addedAt),
                  })}
                </span>
              </div>
              <button
                class="small"
                aria-label={t('contextsRemove', { url })}
                disabled={removal.busy}
                onClick={() => removal.run(url)}
              >
                {t('remove')}
              </button>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

/** The contexts themselves are loaded only when the list is opened. */
export function BundledContexts(): JSX.Element {
  const listing = useAction(async () => {
    const { BUNDLED_CONTEXTS } = await import('../../src/credential/contexts/bundled.ts');
    return Array.from(BUNDLED_CONTEXTS, ([url, context]) => ({
      url,
      hex: hashOf(canonicalJson(context)),
    }));
  });
  return (
    <details onToggle={() => listing.result ?? listing.run()}>
      <summary>{t('contextsBundled')}</summary>
      <div class="stack">
        <p class="muted">{t('contextsBundledHint')}</p>
        <ErrorNotice error={listing.error} />
        <ul class="card list">
          {listing.result?.map(({ url, hex }) => (
            <li key={url} class="stack tight">
              {url}
              <Hash hex={hex} />
            </li>
          ))}
        </ul>
      </div>
    </details>
  );
}
