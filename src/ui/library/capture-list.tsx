import type { JSX } from 'preact';
import { formatTime } from '../../i18n/dates.ts';
import { t, type TextKey } from '../../i18n/text.ts';
import type { Capture } from '../../wallet/model.ts';
import { useShowMore } from '../controls/show-more.tsx';
import { LongText } from '../evidence/long-text.tsx';
import { ValueView } from '../evidence/value.tsx';

/** Where and when a credential reached the wallet. */
export function CaptureList({ captures }: { captures: Capture[] }): JSX.Element {
  const [shown, more] = useShowMore(captures, 5);
  return (
    <>
      {shown.map(({ via, at, url, label, archived, signedHere }, index) => (
        <div key={index} class="stack tight">
          <p>
            {t(signedHere ? 'capturedSignedHere' : `captured_${via}`, { time: formatTime(at) })}
            {label && (
              <span class="muted">
                {' · '}
                <LongText text={label} />
              </span>
            )}
          </p>
          {url && (
            <p class="small">
              <ValueView value={url} />
            </p>
          )}
          <ArchiveClaim label="capturedArchive" value={archived?.archive} />
          <ArchiveClaim label="capturedOriginal" value={archived?.url} />
          <ArchiveClaim label="capturedArchivedAt" value={archived?.time} />
        </div>
      ))}
      {more}
    </>
  );
}

function ArchiveClaim({ label, value }: { label: TextKey; value?: string }): JSX.Element | null {
  if (!value) return null;
  return (
    <p class="small">
      <span class="muted">{t(label)}</span> <ValueView value={value} />
    </p>
  );
}
