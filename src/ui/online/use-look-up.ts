import { useEffect, useRef, useState } from 'preact/hooks';
import { callUntil } from '../../messaging/worker.ts';
import { changeSetting, readCollection, useCollection, useSettings } from '../hooks/collections.ts';
import { useLockState } from '../hooks/lock-state.ts';
import { type Job, useJob } from '../hooks/use-job.ts';
import { askSources, type SourceAnswer } from './ask-sources.ts';
import { requireDataConsent } from './data-consent.ts';
import { requireHostAccess } from './host-access.ts';

const NO_ANSWERS: SourceAnswer[] = [];

export interface LookingUp {
  /** The servers' addresses. Absent while the wallet is locked. */
  servers?: string[];
  loading: boolean;
  noticeSeen: boolean;
  answers: SourceAnswer[];
  busy: boolean;
  cancelled: boolean;
  /** More files have been named since. */
  isOutgrown: boolean;
  error?: unknown;
  run: () => void;
  cancel: () => void;
}

/** Asks the user's servers about these files. `moreCids` must wait for the user's click. */
export function useLookUp(cids: string[], moreCids?: () => Promise<string[]>): LookingUp {
  const { data: sources, loading } = useCollection('sources');
  const noticeSeen = useSettings()?.lookUpNoticeSeen === true;

  // Answers are never left standing without their file, or on a locked screen.
  const listed = useRef({ cids, losses: 0 });
  const present = new Set(cids);
  if (listed.current.cids.some((cid) => !present.has(cid))) listed.current.losses++;
  listed.current.cids = cids;
  const era = `${useLockState().timesLocked} ${listed.current.losses}`;
  const [asked, setAsked] = useState({ era, count: Infinity });

  const asking = useJob(async (job: Job<SourceAnswer[]>) => {
    setAsked({ era, count: cids.length });
    // A browser can forget a permission. While the wallet is locked, its servers are not known here.
    if (sources) {
      await requireHostAccess([...sources.keys()], 'lookUp');
    } else {
      await requireDataConsent('lookUp');
      await readCollection('sources', callUntil(job.signal));
    }
    if (!noticeSeen) await changeSetting('lookUpNoticeSeen', true);
    await askSources([...cids, ...((await moreCids?.()) ?? [])], job);
  });
  const isCurrent = asked.era === era;
  useEffect(() => (isCurrent ? undefined : asking.cancel()), [isCurrent]);

  return {
    ...asking,
    servers: sources && [...sources.keys()],
    loading,
    noticeSeen,
    answers: (isCurrent && asking.progress) || NO_ANSWERS,
    cancelled: isCurrent && asking.cancelled,
    error: isCurrent ? asking.error : undefined,
    isOutgrown: isCurrent && cids.length > asked.count,
  };
}
