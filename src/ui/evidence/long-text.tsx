import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { t } from '../../i18n/text.ts';
import { Untrusted } from '../controls/untrusted.tsx';

export const TEXT_STEP = 500;

export function LongText({
  text,
  first = TEXT_STEP,
}: {
  text: string;
  first?: number;
}): JSX.Element {
  const [shown, setShown] = useState(first);
  return (
    <>
      <Untrusted text={text.slice(0, shown)} />
      {text.length > shown && <ShowMore onClick={() => setShown(shown * 4)} />}
    </>
  );
}

export function ShowMore({ onClick }: { onClick: () => void }): JSX.Element {
  return (
    <button type="button" class="link small" onClick={onClick}>
      {t('showMore')}
    </button>
  );
}
