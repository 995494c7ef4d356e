import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { t } from '../../i18n/text.ts';
import type { FileSummary } from '../../wallet/model.ts';
import { CopyButton } from '../controls/copy-button.tsx';
import { Icon } from '../controls/icon.tsx';
import { Notice } from '../controls/notice.tsx';
import { Progress } from '../controls/progress.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import type { OpenFile } from './use-file.ts';

/** Fewer than this are judged before a progress bar could be read. */
const MANY_CREDENTIALS = 500;

/** Takes the focus on arrival, since the control that led here is gone. */
export function BackButton({ to, onClick }: { to: string; onClick: () => void }): JSX.Element {
  const button = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => button.current?.focus(), []);
  return (
    <button type="button" class="quiet back" ref={button} onClick={onClick}>
      <Icon name="back" />
      <span class="truncate">
        <Untrusted text={to} />
      </span>
    </button>
  );
}

/** A file's CID, or another subject's identifier. */
export function Identifier({
  label,
  isFile,
}: Pick<FileSummary, 'label' | 'isFile'>): JSX.Element | null {
  if (label === '') return null;
  return (
    <div class="row identifier">
      <span class="mono muted">
        <Untrusted text={label} />
      </span>
      <CopyButton text={label} label={t(isFile ? 'fileCopyCid' : 'fileCopyIdentifier')} />
    </div>
  );
}

/** Shows nothing unless many credentials are being judged. */
export function ReadingProgress(props: {
  file: OpenFile;
  onCancel: () => void;
}): JSX.Element | null {
  const { summary, reading } = props.file;
  if (!summary || !reading || summary.count <= MANY_CREDENTIALS) return null;
  const label = t('fileReading', { count: summary.count });
  return <Progress label={label} done={reading.done} onCancel={props.onCancel} />;
}

/** Says that a large file's page has only its first claims, and reads the rest when asked. */
export function BriefNotice({ file, hint }: { file: OpenFile; hint?: string }): JSX.Element | null {
  const { summary, contents, reading, readAll, stopReading } = file;
  if (!summary || !contents?.isBrief) return null;
  if (reading) return <ReadingProgress file={file} onCancel={stopReading} />;
  const button = (
    <button type="button" class="small" onClick={readAll}>
      {t('fileReadAll')}
    </button>
  );
  return (
    <Notice tone="neutral" actions={button}>
      {t('fileBrief', { count: summary.count })} {hint}
    </Notice>
  );
}
