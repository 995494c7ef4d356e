import type { ComponentChildren, JSX } from 'preact';
import { isSecureAddress } from '../../base/secure-address.ts';
import type { Piece } from '../../credential/examination.ts';
import { t } from '../../i18n/text.ts';
import { openOptions } from '../../messaging/destination.ts';
import type { Capture } from '../../wallet/model.ts';
import { Icon } from '../controls/icon.tsx';
import { ErrorNotice, Notice } from '../controls/notice.tsx';
import { Progress } from '../controls/progress.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import type { SourceAnswer } from './ask-sources.ts';
import type { LookingUp } from './use-look-up.ts';

interface Props {
  lookUp: LookingUp;
  disabled: boolean;
  isSmall?: boolean;
}

/** The button, what it gives away, and how the asking goes. */
export function LookUpBar({ lookUp, disabled, isSmall }: Props): JSX.Element {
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
          class={isSmall ? 'small' : undefined}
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
    </>
  );
}

interface AnswerProps {
  answer: SourceAnswer;
  canSave: boolean;
  onSave: (input: { capture: Capture; pieces: Piece[] }) => void;
  children?: ComponentChildren;
}

/** What one server said, with a button to save it. */
export function AnswerLine({ answer, canSave, onSave, children }: AnswerProps): JSX.Element {
  const { name, records, failures, capture } = answer;
  const count = records.length;
  const isWhole = failures.length === 0;
  const outcome =
    count > 0
      ? t(isWhole ? 'lookUpFound' : 'lookUpFoundSome', { count })
      : t(isWhole ? 'lookUpNothing' : 'lookUpFailed');
  const save = (): void => onSave({ capture, pieces: records.map((bytes) => ({ bytes })) });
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
          <button type="button" class="primary small" disabled={!canSave} onClick={save}>
            {t('lookUpSave', { count })}
          </button>
        )}
      </div>
      {failures.map((failure) => (
        <ErrorNotice key={failure.code} error={failure} />
      ))}
      {children}
    </div>
  );
}
