import type { JSX } from 'preact';
import { t } from '../../i18n/text.ts';
import { countOf, type Rejected, type Tally } from '../../import/save-inputs.ts';
import { ErrorNotice, Notice } from '../controls/notice.tsx';
import { Progress } from '../controls/progress.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { Mark } from '../evidence/mark.tsx';
import { useLockState } from '../hooks/lock-state.ts';
import { useAction } from '../hooks/use-action.ts';
import type { ShownSave } from './use-saving.ts';

interface Props {
  saving: ShownSave;
  /** From 0 to 1. */
  done?: number;
  /** What is going on, if not saving. */
  label?: string;
  /** Another result is in sight, beside which a tally of nothing would only puzzle. */
  hidesZero?: boolean;
}

/** Progress, then the result with a reason beside each rejection. */
export function SaveResults({ saving, done, label, hidesZero }: Props): JSX.Element {
  const { running, tally, cancelled, error } = saving;
  const count = countOf(tally);
  // A save can end after the lock came. What it says of the wallet then waits for the passphrase.
  const isSecret = useLockState().state === 'locked' && count > (tally?.rejected ?? 0);
  const result = !running && !isSecret && (count > 0 || error === undefined) ? tally : undefined;
  const unlisted = Object.values(result?.unlisted ?? {});
  const invalid = [...(result?.rejections ?? []), ...unlisted]
    .filter(({ verdict }) => verdict.status === 'invalid')
    .reduce((sum, item) => sum + ('count' in item ? item.count : 1), 0);
  const isTallyShown = result && (count > 0 || !hidesZero);
  const isShown = running || isTallyShown || cancelled || error !== undefined;
  return (
    <div class={isShown ? 'save-report stack' : 'save-report visually-hidden'}>
      {running && <SaveProgress count={count} label={label} done={done} onCancel={saving.cancel} />}
      <p role="status" class={isTallyShown ? 'save-result' : 'visually-hidden'}>
        {result && tallyText(result)}
      </p>
      {cancelled && <Notice>{t('savingCancelled')}</Notice>}
      <ErrorNotice error={error} />
      {result && result.rejections.length > 0 && (
        <ul class="list card rejections" aria-label={t('rejectedList')} tabIndex={0}>
          {result.rejections.map((rejected) => (
            <Rejection key={rejected} rejected={rejected} keep={saving.keep} />
          ))}
        </ul>
      )}
      {unlisted.map(({ verdict, count }) => (
        <p key={verdict.reason} class="muted">
          {t('rejectedUnlisted', { count })} <Untrusted text={verdict.message} />
        </p>
      ))}
      {invalid > 1 && (
        <div class="row">
          <button type="button" class="small" onClick={() => void saving.keepAll()}>
            {t('keepAllInvalid', { total: invalid })}
          </button>
        </div>
      )}
    </div>
  );
}

function SaveProgress({
  count,
  label,
  ...rest
}: {
  count: number;
  label?: string;
  done?: number;
  onCancel: () => void;
}): JSX.Element {
  const isLocked = useLockState().state === 'locked';
  return (
    <Progress
      label={label ?? (isLocked ? t('savingLocked') : t('savingProgress', { count }))}
      {...rest}
    />
  );
}

/** Plain digits, because scripts read this line. */
export function tallyText({
  saved,
  alreadyHeld,
  rejected,
}: Omit<Tally, 'rejections' | 'unlisted'>): string {
  return t('savingResult', {
    saved: `${saved}`,
    alreadyHeld: `${alreadyHeld}`,
    rejected: `${rejected}`,
  });
}

function Rejection({
  rejected,
  keep,
}: {
  rejected: Rejected;
  keep: ShownSave['keep'];
}): JSX.Element {
  const keeping = useAction(keep);
  const { verdict, capture, place, attribute, bytes } = rejected;
  return (
    <li class="stack tight">
      <div class="row">
        <Mark verdict={verdict} />
        <strong class="grow">
          <Untrusted text={[capture.label, place, attribute].filter(Boolean).join(', ')} />
        </strong>
        {bytes && (
          <button
            type="button"
            class="small"
            disabled={keeping.busy}
            onClick={() => keeping.run(rejected)}
          >
            {t('keepInvalid')}
          </button>
        )}
      </div>
      <p class="muted">
        <Untrusted text={verdict.message} />
      </p>
      <ErrorNotice error={keeping.error} />
    </li>
  );
}
