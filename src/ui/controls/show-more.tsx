import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { t } from '../../i18n/text.ts';

const STEP = 50;

/** The first of a long list's items, and a button that draws more. */
export function useShowMore<T>(items: T[], first = STEP): [T[], ComponentChildren] {
  const [shown, setShown] = useState(first);
  const more = items.length > shown && (
    <MoreButton left={items.length - shown} onClick={() => setShown(shown * 2 + STEP)} />
  );
  return [items.slice(0, shown), more];
}

export function MoreButton({ left, onClick }: { left?: number; onClick: () => void }): JSX.Element {
  return (
    <button type="button" class="small show-more" onClick={onClick}>
      {t('showMore')}
      {left !== undefined && <span class="muted">{t('libraryLeft', { count: left })}</span>}
    </button>
  );
}
