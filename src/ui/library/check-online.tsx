import type { JSX } from 'preact';
import { batchesOf } from '../../base/batches.ts';
import { DEFAULT_BLOCK_EXPLORER } from '../../credential/timestamp/addresses.ts';
import { t } from '../../i18n/text.ts';
import { beginOnlineCheck } from '../../messaging/online-check.ts';
import { call, callUntil } from '../../messaging/worker.ts';
import type { Held } from '../../wallet/model.ts';
import { Icon } from '../controls/icon.tsx';
import { ErrorNotice, Notice } from '../controls/notice.tsx';
import { Progress } from '../controls/progress.tsx';
import { useShowMore } from '../controls/show-more.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { LongText } from '../evidence/long-text.tsx';
import { useSettings } from '../hooks/collections.ts';
import { type Job, useJob } from '../hooks/use-job.ts';
import { requireHostAccess } from '../online/host-access.ts';

const CREDENTIALS_PER_CALL = 12;
/** The warnings that say that an earlier answer had to serve. */
const UNREACHED = ['issuer-unreachable', 'status-not-refreshed'];

type Check = (
  request: { ids: string[]; checkId: string; allowHosts: string[] },
  signal: AbortSignal,
) => Promise<Held[]>;

interface Props {
  credentials: Held[];
  /** For credentials that are not saved yet. */
  check?: Check;
}

const checkHeld: Check = (request, signal) => callUntil(signal)('checkOnline', request);

/** Asks for what these credentials' checks need: timestamps, issuers' keys and status lists. */
export function CheckOnline({ credentials, check = checkHeld }: Props): JSX.Element | null {
  const settings = useSettings();
  const askable = credentials.filter(({ details }) => details.onlineChecks ?? details.needsConsent);
  const addresses = addressesOf(askable, settings?.blockExplorer ?? DEFAULT_BLOCK_EXPLORER);

  const checking = useJob(async ({ signal, report }: Job<number>, consented: string[]) => {
    const origins = [...addresses, ...consented];
    const allowHosts = hostsOf(consented);
    await requireHostAccess(origins);
    const checked: Held[] = [];
    const { checkId, end } = beginOnlineCheck(signal);
    try {
      for (const batch of batchesOf(askable, CREDENTIALS_PER_CALL)) {
        const ids = batch.map(({ id }) => id);
        const request = { ids, checkId, allowHosts };
        checked.push(...(await check(request, signal)));
        signal.throwIfAborted();
        report(checked.length / askable.length);
      }
    } finally {
      end();
      // The browser keeps its permissions in clear, where they would name an issuer.
      for (const address of origins) await call('releaseHost', { address });
    }
    return checked;
  });
  const checked = checking.result ?? [];
  const [shortfalls, more] = useShowMore([...new Set(checked.flatMap(shortfallsOf))], 3);
  if (askable.length === 0 && !checking.result && !checking.busy) return null;

  // A status list that waits for consent is not kept, so only the check itself can tell of it.
  const unnamed = originsOf(
    [...credentials, ...checked].flatMap(({ details }) => details.needsConsent ?? []),
  );
  const isRemote = askable.every(({ details }) => !details.needsConsent || details.remoteManifest);
  const unnamedHosts = hostsOf(unnamed).join(', ');
  return (
    <div class="stack">
      {addresses.length > 0 && (
        <div class="row">
          <button
            type="button"
            disabled={!settings || checking.busy}
            onClick={() => checking.run([])}
          >
            <Icon name="globe" />
            {t('onlineCheck')}
          </button>
          <p class="grow muted small">
            <LongText text={t('onlineHint', { hosts: hostsOf(addresses).join(', ') })} />
          </p>
        </div>
      )}
      {unnamed.length > 0 && (
        <div class="row">
          <button
            type="button"
            class="names-hosts"
            disabled={!settings || checking.busy}
            onClick={() => checking.run(unnamed)}
          >
            <Icon name="globe" />
            {t('onlineAllow', { hosts: unnamedHosts })}
          </button>
          <p class="grow muted small">{t(isRemote ? 'remoteAllowHint' : 'onlineAllowHint')}</p>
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
  return originsOf(addresses);
}

function hostsOf(origins: string[]): string[] {
  return [...new Set(origins.map((origin) => new URL(origin).host))];
}

function originsOf(addresses: string[]): string[] {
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
