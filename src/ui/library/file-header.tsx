import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { t } from '../../i18n/text.ts';
import type { FileSummary } from '../../wallet/model.ts';
import { CopyButton } from '../controls/copy-button.tsx';
import { Icon } from '../controls/icon.tsx';
import { Progress } from '../controls/progress.tsx';
import { Untrusted } from '../controls/untrusted.tsx';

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

export function ReadingProgress({
  read,
  count,
}: {
  read: number;
  count: number;
}): JSX.Element | null {
  if (count <= MANY_CREDENTIALS) return null;
  return <Progress label={t('fileReading', { count })} done={read / count} />;
}
