import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import browser from 'webextension-polyfill';
import { batchesOf } from '../../src/base/batches.ts';
import { CodedError } from '../../src/base/errors.ts';
import { t } from '../../src/i18n/text.ts';
import { call, callUntil } from '../../src/messaging/worker.ts';
import { Checkbox } from '../../src/ui/controls/checkbox.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useSettings } from '../../src/ui/hooks/collections.ts';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { type Job, useJob } from '../../src/ui/hooks/use-job.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';
import { completionPatterns } from '../../src/messaging/timestamp-hosts.ts';
import type { Completion, PendingProofs } from '../../src/wallet/timestamps.ts';
import {
  giveBack,
  hostsOf,
  useTimestampSettings,
  whatCalendarsLearn,
  withAccessTo,
} from './stamp.ts';

const PROOFS_PER_CALL = 200;
const SHOWN_MESSAGES = 3;

/** When the wallet stamps and completes proofs by itself, and the way to complete them all now. */
export function OwnTimestamps(): JSX.Element | null {
  const switches = useTimestampSettings();
  const settings = useSettings();

  const stamping = useAction(async (stampWhatISign: boolean, addresses: string[]) => {
    if (stampWhatISign) await requireHostAccess(addresses);
    await call('changeTimestampSettings', { stampWhatISign });
    if (!stampWhatISign) await giveBack(addresses);
  });
  const daily = useAction(async (completeDaily: boolean, origins: string[]) => {
    // Nobody is there to ask when the day is up.
    if (completeDaily && !(await browser.permissions.request({ origins })))
      throw new CodedError('access-declined', t('stampDailyDeclined'));
    await call('changeTimestampSettings', { completeDaily });
    if (!completeDaily) await call('releaseHostPatterns', { patterns: origins });
  });

  if (!switches || !settings) return null;
  return (
    <section class="card stack" aria-label={t('stampOwn')}>
      <h2>{t('stampOwn')}</h2>
      <p>{t('stampPurpose')}</p>
      <Checkbox
        label={t('stampAlways')}
        hint={whatCalendarsLearn(switches.stampAt)}
        checked={switches.stampWhatISign}
        onChange={(isOn) => stamping.run(isOn, switches.stampAt)}
      />
      <Checkbox
        label={t('stampDaily')}
        hint={t('stampDailyHint')}
        checked={switches.completeDaily}
        onChange={(isOn) => daily.run(isOn, completionPatterns(settings))}
      />
      <ErrorNotice error={stamping.error ?? daily.error} />
      <CompleteAll key={JSON.stringify([settings.calendars, settings.blockExplorer])} />
    </section>
  );
}

function CompleteAll(): JSX.Element {
  // Not `useLoad`: finding them reads the whole wallet, and each completed batch changes it.
  const finding = useAction(() => call('pendingProofs'));
  useEffect(() => finding.run(), []);
  const completing = useJob((job: Job<number>, { ids, origins }: PendingProofs) =>
    withAccessTo(origins, job.signal, (checkId) => complete(ids, checkId, job)).finally(
      finding.run,
    ),
  );
  const pending = finding.result;
  const { result } = completing;
  return (
    <>
      <div class="row">
        <button
          type="button"
          disabled={!pending?.ids.length || completing.busy}
          onClick={() => pending && completing.run(pending)}
        >
          {t('stampComplete')}
        </button>
        <p class="grow muted small">
          {pending?.ids.length === 0 && t('stampNonePending')}
          {pending &&
            pending.ids.length > 0 &&
            t('stampCompleteHint', { count: pending.ids.length, hosts: hostsOf(pending.origins) })}
        </p>
      </div>
      {completing.busy && (
        <Progress
          label={t('stampProgress')}
          done={completing.progress}
          onCancel={completing.cancel}
        />
      )}
      <ErrorNotice error={finding.error ?? completing.error} />
      {result && (
        <div role="status">
          <Notice tone={result.failed > 0 ? 'bad' : 'info'}>
            {t('stampCompleted', {
              confirmed: result.confirmed,
              waiting: result.waiting,
              failed: result.failed,
            })}
            {result.messages.slice(0, SHOWN_MESSAGES).map((message) => (
              <p key={message} class="small">
                <Untrusted text={message} />
              </p>
            ))}
          </Notice>
        </div>
      )}
    </>
  );
}

async function complete(
  ids: string[],
  checkId: string,
  { signal, report }: Job<number>,
): Promise<Completion> {
  const total: Completion = { confirmed: 0, waiting: 0, failed: 0, messages: [] };
  let done = 0;
  for (const batch of batchesOf(ids, PROOFS_PER_CALL)) {
    const part = await callUntil(signal)('completeProofs', { ids: batch, checkId });
    signal.throwIfAborted();
    for (const state of ['confirmed', 'waiting', 'failed'] as const) total[state] += part[state];
    total.messages = [...new Set([...total.messages, ...part.messages])];
    report((done += batch.length) / ids.length);
  }
  return total;
}
