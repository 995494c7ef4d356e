import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { fromUtf8, toBase64 } from '../../base/bytes.ts';
import { formatSize } from '../../i18n/sizes.ts';
import { t } from '../../i18n/text.ts';
import { ask } from '../../messaging/worker.ts';
import { CopyButton } from '../controls/copy-button.tsx';
import { ErrorNotice, Notice } from '../controls/notice.tsx';
import { LongText } from '../evidence/long-text.tsx';
import { useLoad } from '../hooks/use-load.ts';

const FIRST_CHARACTERS = 4000;

/** The bytes as they were received. They can be large, so they are fetched only on opening. */
export function RawForm({ id }: { id: string }): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <details class="card part" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{t('rawForm')}</summary>
      {open && <Copies id={id} />}
    </details>
  );
}

function Copies({ id }: { id: string }): JSX.Element {
  const { data, error } = useLoad(() => ask('credentialsInFull', { ids: [id] }), [id]);
  return (
    <div class="stack">
      <p class="muted small">{t('rawFormHint')}</p>
      <ErrorNotice error={error} />
      {data?.items[0]?.details.isSelective && <Notice tone="caution">{t('rawOriginal')}</Notice>}
      {data?.items[0]?.copies.map((bytes, index) => (
        <Copy key={index} bytes={bytes} />
      ))}
    </div>
  );
}

function Copy({ bytes }: { bytes: Uint8Array }): JSX.Element {
  const { text, binary } = useMemo(() => asText(bytes), [bytes]);
  return (
    <div class="stack tight">
      <div class="row">
        <span class="grow muted small">
          {t(binary ? 'rawBinary' : 'rawText', { size: formatSize(bytes.length) })}
        </span>
        <CopyButton text={text} label={t('rawCopy')} />
      </div>
      <pre class="raw">
        <LongText text={text} first={FIRST_CHARACTERS} />
      </pre>
    </div>
  );
}

function asText(bytes: Uint8Array): { text: string; binary: boolean } {
  try {
    return { text: fromUtf8(bytes), binary: false };
  } catch {
    return { text: toBase64(bytes), binary: true };
  }
}
