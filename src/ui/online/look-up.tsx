import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { isSecureAddress } from '../../base/secure-address.ts';
import { t } from '../../i18n/text.ts';
import { openOptions } from '../../messaging/destination.ts';
import { callUntil } from '../../messaging/worker.ts';
import { Icon } from '../controls/icon.tsx';
import { ErrorNotice, Notice } from '../controls/notice.tsx';
import { Progress } from '../controls/progress.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { VerdictList } from '../evidence/verdict-list.tsx';
import { changeSetting, readCollection, useCollection, useSettings } from '../hooks/collections.ts';
import { useLockState } from '../hooks/lock-state.ts';
import { type Job, useJob } from '../hooks/use-job.ts';
import { SaveResults } from '../saving/save-results.tsx';
import { useSaving } from '../saving/use-saving.ts';
import { askSources, type SourceAnswer } from './ask-sources.ts';
import { requireDataConsent } from './data-consent.ts';
import { requireHostAccess } from './host-access.ts';

interface Props {
  cids: string[];
  /** Finds further CIDs, in a way that must wait for the user's click. */
  moreCids?: () => Promise<string[]>;
  /** Shown above the answers. */
  children?: ComponentChildren;
}

/** Asks the user's sources about these files, and under every CID that the wallet has linked to them. */
export function LookUp(props: Props): JSX.Element {
  const { timesLocked } = useLockState();
  const listed = useRef({ cids: props.cids, losses: 0 });
  const cids = new Set(props.cids);
  if (listed.current.cids.some((cid) => !cids.has(cid))) listed.current.losses++;
  listed.current.cids = props.cids;
  // Keyed, so that answers are never left standing without their file, or on a locked screen.
  return <Asking key={`${timesLocked} ${listed.current.losses}`} {...props} />;
}

function Asking({ cids, moreCids, children }: Props): JSX.Element {
  const { data: sources, loading } = useCollection('sources');
  const noticeSeen = useSettings()?.lookUpNoticeSeen;
  const [askedCount, setAskedCount] = useState(Infinity);
  const asking = useJob(async (job: Job<SourceAnswer[]>) => {
    setAskedCount(cids.length);
    // A browser can forget a permission. While the wallet is locked, its sources are not known here.
    if (sources) {
      await requireHostAccess([...sources.keys()], 'lookUp');
    } else {
      await requireDataConsent('lookUp');
      await readCollection('sources', callUntil(job.signal));
    }
    if (!noticeSeen) await changeSetting('lookUpNoticeSeen', true);
    await askSources([...cids, ...((await moreCids?.()) ?? [])], job);
  });
  const hasNoSources = sources?.size === 0;
  const hostsInClear = [...(sources?.keys() ?? [])]
    .filter((address) => !isSecureAddress(address))
    .map((address) => new URL(address).host);
  const answers = asking.progress ?? [];

  return (
    <div class="stack">
      <div class="row">
        <button
          type="button"
          disabled={loading || hasNoSources || asking.busy || (cids.length === 0 && !moreCids)}
          onClick={() => asking.run()}
        >
          <Icon name="search" />
          {t('lookUp')}
        </button>
        {!loading && (
          <p class="grow muted small">
            {hasNoSources ? (
              <button
                type="button"
                class="link"
                onClick={() => void openOptions({ view: 'sources' })}
              >
                {t('lookUpNoSources')}
              </button>
            ) : (
              t(noticeSeen ? 'lookUpHint' : 'lookUpNotice')
            )}
          </p>
        )}
      </div>
      {hostsInClear.length > 0 && (
        <Notice tone="caution">{t('lookUpInClear', { hosts: hostsInClear.join(', ') })}</Notice>
      )}
      {asking.busy && <Progress label={t('lookUpProgress')} onCancel={asking.cancel} />}
      {asking.cancelled && <Notice>{t('lookUpCancelled')}</Notice>}
      {cids.length > askedCount && <Notice>{t('lookUpOutgrown')}</Notice>}
      <ErrorNotice error={asking.error} />
      {children}
      {answers.map((answer) => (
        <Answer key={answer} answer={answer} />
      ))}
    </div>
  );
}

function Answer({ answer }: { answer: SourceAnswer }): JSX.Element {
  const { name, keys, records, previews, failures, capture } = answer;
  const saving = useSaving();
  const count = records.length;
  const isSaved = saving.tally !== undefined && !saving.cancelled && saving.error === undefined;
  const isWhole = failures.length === 0;
  const outcome =
    count > 0
      ? t(isWhole ? 'lookUpFound' : 'lookUpFoundSome', { count })
      : t(isWhole ? 'lookUpNothing' : 'lookUpFailed');
  const save = (): void =>
    void saving.start([{ capture, pieces: records.map((bytes) => ({ bytes })) }]);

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
          <button
            type="button"
            class="primary small"
            disabled={isSaved || saving.running}
            onClick={save}
          >
            {t('lookUpSave', { count })}
          </button>
        )}
      </div>
      {failures.map((failure) => (
        <ErrorNotice key={failure.code} error={failure} />
      ))}
      <SaveResults saving={saving} />
      {count > 0 && !isSaved && (
        <VerdictList
          about={keys}
          items={previews.toSorted((a, b) => Number(a.held) - Number(b.held))}
          mark={({ held }) => held && <span class="badge">{t('lookUpHeld')}</span>}
        />
      )}
    </div>
  );
}
