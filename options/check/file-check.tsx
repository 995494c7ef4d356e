import type { ComponentChildren, JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { CodedError } from '../../src/base/errors.ts';
import { fileNameOf } from '../../src/base/file-name.ts';
import { fetchInFrame } from '../../src/capture/frame.ts';
import { formatSize } from '../../src/i18n/sizes.ts';
import { t } from '../../src/i18n/text.ts';
import type { Frame } from '../../src/messaging/destination.ts';
import type { Destination } from '../../src/messaging/destination.ts';
import { hasHostAccess } from '../../src/messaging/host-permission.ts';
import { call } from '../../src/messaging/worker.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { type Job, useJob } from '../../src/ui/hooks/use-job.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';
import { useIsFirstVisit } from '../router.ts';
import type { Examined, Step } from './examine-file.ts';
import { FileReport } from './file-report.tsx';

const STAGES = {
  reading: 'checkReading',
  downloading: 'checkDownloading',
  archive: 'checkingArchive',
} as const;

const loadExaminer = (): Promise<typeof import('./examine-file.ts')> => import('./examine-file.ts');

export function FileCheck(props: { file: File; claimedCids: string[] }): JSX.Element {
  const checking = useJob(async (job: Job<Step>) => {
    const { examineFile } = await loadExaminer();
    return examineFile(props.file, job).catch((cause: unknown) => {
      throw new CodedError('unreadable-file', t('checkUnreadable'), { cause });
    });
  });
  useEffect(() => checking.run(), []);
  return <Checking name={props.file.name} checking={checking} claimedCids={props.claimedCids} />;
}

export function DownloadCheck(props: {
  destination: Destination;
  url: string;
  name?: string;
  /** For a file that only its page can read. */
  frame?: Frame;
  claimedCids: string[];
}): JSX.Element {
  const url = URL.parse(props.url);
  const isRemote = !props.frame && url !== null && /^https?:$/.test(url.protocol);
  const isReachable = isRemote || props.frame !== undefined || url?.protocol === 'data:';
  const name = props.name || (url && fileNameOf(url)) || t('checkUnnamed');

  const checking = useJob(async (job: Job<Step>, borrowsAccess: boolean) => {
    if (borrowsAccess) await requireHostAccess([props.url]);
    try {
      const { examineDownload } = await loadExaminer();
      const through = props.frame ? fetchInFrame(props.frame) : fetch;
      return await examineDownload(props.url, name, through, job);
    } finally {
      if (borrowsAccess) await call('releaseHost', { address: props.url });
    }
  });
  const isFirstVisit = useIsFirstVisit(props.destination);
  useEffect(() => {
    if (!isFirstVisit) return;
    if (isRemote) void hasHostAccess(props.url).then((allowed) => allowed && checking.run(false));
    else if (isReachable) checking.run(false);
  }, []);

  // The address itself is not shown: it may hold a token.
  const origin = isRemote ? t('checkFrom', { host: url.host }) : undefined;
  const download = (
    <button type="button" class="primary" onClick={() => checking.run(isRemote)}>
      {t('checkDownload')}
    </button>
  );
  return (
    <Checking name={name} origin={origin} checking={checking} claimedCids={props.claimedCids}>
      {!checking.busy && !checking.result && (
        <Notice actions={isReachable && download}>
          {t(isReachable && !checking.error ? 'checkDownloadHint' : 'checkSaveItYourself')}
        </Notice>
      )}
    </Checking>
  );
}

function Checking(props: {
  name: string;
  origin?: string;
  claimedCids: string[];
  checking: ReturnType<typeof useJob<Step, never, Examined>>;
  children?: ComponentChildren;
}): JSX.Element {
  const { busy, progress, result, error, cancel, cancelled } = props.checking;
  const { stage, bytes, total } = progress ?? { stage: 'reading', bytes: 0 };
  return (
    <section class="stack loose">
      <div>
        <h2>
          <Untrusted text={props.name} />
        </h2>
        <p class="muted">
          {[result && formatSize(result.cids.size), props.origin].filter(Boolean).join(' · ')}
        </p>
      </div>
      {busy && (
        <Progress
          label={t(STAGES[stage], { size: formatSize(bytes) })}
          done={total ? bytes / total : undefined}
          onCancel={cancel}
        />
      )}
      {cancelled && <Notice>{t('checkCancelled')}</Notice>}
      <ErrorNotice error={error} />
      {props.children}
      {result && <FileReport examined={result} claimedCids={props.claimedCids} />}
    </section>
  );
}
