import type { ComponentChildren, JSX } from 'preact';
import { subjectKey } from '../../src/base/cid.ts';
import { isSecureAddress } from '../../src/base/secure-address.ts';
import { t } from '../../src/i18n/text.ts';
import { openOptions } from '../../src/messaging/destination.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import type { SourceAnswer } from '../../src/ui/online/ask-sources.ts';
import type { PageLookUp } from './use-look-up.ts';
import type { PageSave } from './use-page-save.ts';

interface Props {
  lookUp: PageLookUp;
  save: PageSave;
  disabled: boolean;
  /** Shown above the answers. */
  children: ComponentChildren;
}

/** The button, and a line for each server. What the servers sent joins the files' own rows. */
export function LookUpBar({ lookUp, save, disabled, children }: Props): JSX.Element {
  const { servers, loading, busy } = lookUp;
  const hasNoServers = servers?.length === 0;
  const hostsInClear = (servers ?? [])
    .filter((address) => !isSecureAddress(address))
    .map((address) => new URL(address).host);
  const addServer = (
    <button type="button" class="link" onClick={() => void openOptions({ view: 'sources' })}>
      {t('lookUpNoSources')}
    </button>
  );
  return (
    <>
      <div class="row">
        <button
          type="button"
          class="small"
          disabled={disabled || loading || hasNoServers || busy}
          onClick={() => lookUp.run()}
        >
          <Icon name="search" />
          {t('lookUp')}
        </button>
        {!loading && (
          <p class="grow muted small">
            {hasNoServers ? addServer : t(lookUp.noticeSeen ? 'lookUpHint' : 'lookUpNotice')}
          </p>
        )}
      </div>
      {hostsInClear.length > 0 && (
        <Notice tone="caution">{t('lookUpInClear', { hosts: hostsInClear.join(', ') })}</Notice>
      )}
      {busy && <Progress label={t('lookUpProgress')} onCancel={lookUp.cancel} />}
      {lookUp.cancelled && <Notice>{t('lookUpCancelled')}</Notice>}
      {lookUp.isOutgrown && <Notice>{t('lookUpOutgrown')}</Notice>}
      <ErrorNotice error={lookUp.error} />
      {children}
      {lookUp.answers.map((answer) => (
        <Answer key={answer} answer={answer} save={save} />
      ))}
    </>
  );
}

function Answer({ answer, save }: { answer: SourceAnswer; save: PageSave }): JSX.Element {
  const { name, records, previews, failures, capture } = answer;
  const count = records.length;
  const isWhole = failures.length === 0;
  const outcome =
    count > 0
      ? t(isWhole ? 'lookUpFound' : 'lookUpFoundSome', { count })
      : t(isWhole ? 'lookUpNothing' : 'lookUpFailed');
  const start = (): void =>
    save.start({
      inputs: [{ capture, pieces: records.map((bytes) => ({ bytes })) }],
      links: [],
      keys: [...new Set(previews.flatMap(({ verdict }) => verdict.subjects.map(subjectKey)))],
    });
  return (
    <div class="stack tight">
      <div class="row">
        <p class="grow" aria-live="polite">
          <strong>
            <Untrusted text={name} />
          </strong>{' '}
          <span class="muted">{outcome}</span>
        </p>
        {count > 0 && (
          <button type="button" class="primary small" disabled={save.running} onClick={start}>
            {t('lookUpSave', { count })}
          </button>
        )}
      </div>
      {failures.map((failure) => (
        <ErrorNotice key={failure.code} error={failure} />
      ))}
    </div>
  );
}
