import type { JSX } from 'preact';
import { batchesOf } from '../../base/batches.ts';
import { t } from '../../i18n/text.ts';
import { DEFAULT_BLOCK_EXPLORER } from '../../timestamp/addresses.ts';
import type { Held } from '../../wallet/model.ts';
import { useSettings } from '../collections.ts';
import { requireHostAccess } from '../host-access.ts';
import { Icon } from '../icon.tsx';
import { ErrorNotice, Notice } from '../notice.tsx';
import { beginOnlineCheck } from '../online-check.ts';
import { Progress } from '../progress.tsx';
import { Untrusted } from '../untrusted.tsx';
import { type Job, useJob } from '../use-job.ts';
import { LongText } from '../value.tsx';
import { call, callUntil } from '../worker.ts';
import { useSome } from './some.tsx';

const CREDENTIALS_PER_CALL = 12;
/** The warnings that say that an earlier answer had to serve. */
const UNREACHED = ['issuer-unreachable', 'status-not-refreshed'];

/** Asks for what these credentials' checks need: timestamps, issuers' keys and status lists. */
export function CheckOnline({ credentials }: { credentials: Held[] }): JSX.Element | null {
  const settings = useSettings();
  const askable = credentials.filter(({ details }) => details.onlineChecks?.length);
  const addresses = addressesOf(askable, settings?.blockExplorer ?? DEFAULT_BLOCK_EXPLORER);

  const checking = useJob(async ({ signal, report }: Job<number>) => {
    await requireHostAccess(addresses);
    const checked: Held[] = [];
    const { checkId, end } = beginOnlineCheck(signal);
    try {
      for (const batch of batchesOf(askable, CREDENTIALS_PER_CALL)) {
        const ids = batch.map(({ id }) => id);
        checked.push(...(await callUntil(signal)('checkOnline', { ids, checkId })));
        signal.throwIfAborted();
        report(checked.length / askable.length);
      }
    } finally {
      end();
      // The browser keeps its permissions in clear, where they would name an issuer.
      for (const address of addresses) await call('releaseHost', { address });
    }
    return [...new Set(checked.flatMap(shortfallsOf))];
  });
  const [shortfalls, more] = useSome(checking.result ?? [], 3);
  if (askable.length === 0 && !checking.result && !checking.busy) return null;

  const hosts = [...new Set(addresses.map((address) => new URL(address).host))].join(', ');
  return (
    <div class="stack">
      {askable.length > 0 && (
        <div class="row">
          <button
            type="button"
            disabled={!settings || checking.busy}
            onClick={() => checking.run()}
          >
            <Icon name="globe" />
            {t('onlineCheck')}
          </button>
          <p class="grow muted small">
            <LongText text={t('onlineHint', { hosts })} />
          </p>
        </div>
      )}
      {checking.busy && (
        <Progress label={t('onlineProgress')} done={checking.progress} onCancel={checking.cancel} />
      )}
      <ErrorNotice error={checking.error} />
      {checking.result && (
        <div class="stack tight" aria-live="polite">
          {shortfalls.length === 0 && <Notice>{t('onlineDone')}</Notice>}
          {shortfalls.map((message) => (
            <Notice key={message} tone="caution">
              <Untrusted text={message} />
            </Notice>
          ))}
          {more}
        </div>
      )}
    </div>
  );
}

/** A calendar's answer leads straight on to the block service. */
function addressesOf(credentials: Held[], blockExplorer: string): string[] {
  const addresses = credentials.flatMap(({ details }) => [
    ...(details.onlineChecks ?? []),
    ...(details.timestamp ? [blockExplorer] : []),
  ]);
  const origins = new Set(addresses.map((address) => URL.parse(address)?.origin ?? ''));
  // A credential chose these, and a `*` in a host would widen the permission.
  return [...origins].filter((origin) => /^https?:\/\/[\w.:[\]-]+$/.test(origin));
}

/** What the check did not settle. Why a service gave nothing is not stored, so it is said here. */
function shortfallsOf({ verdict, details: { timestamp } }: Held): string[] {
  if (timestamp) return timestamp.heightFrom ? [] : [timestamp.message];
  return [
    ...(verdict.status === 'verified' ? [] : [verdict.message]),
    ...verdict.warnings
      .filter(({ code }) => UNREACHED.includes(code))
      .map(({ message }) => message),
  ];
}
