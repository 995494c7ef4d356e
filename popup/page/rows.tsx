import type { JSX } from 'preact';
import type { Link } from '../../src/content/findings.ts';
import { t } from '../../src/i18n/text.ts';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';

const MORE_SHOWN = 50;

interface Saveable {
  busy: boolean;
  onSave: () => void;
}

export function LinkRow({ link, ...saveable }: { link: Link } & Saveable): JSX.Element {
  const name = link.isOriginalPage ? t('pageRewritten') : link.name;
  const hint = link.isOriginalPage
    ? 'pageRewrittenHint'
    : link.isPicture
      ? 'pageLinkPicture'
      : link.announced
        ? 'pageLinkAnnounced'
        : 'pageLinkPossible';
  return (
    <li class="row">
      <div class="grow">
        <p class="truncate">
          <Untrusted text={name} />
        </p>
        <p class="muted small">{t(hint)}</p>
      </div>
      <SaveButton {...saveable} name={name} />
    </li>
  );
}

export function ShowMore(props: {
  shown: number;
  total: number;
  onShow: (shown: number) => void;
}): JSX.Element | null {
  const count = Math.min(props.total - props.shown, MORE_SHOWN);
  if (count <= 0) return null;
  return (
    <li>
      <button type="button" class="link" onClick={() => props.onShow(props.shown + count)}>
        {t('pageShowMore', { count })}
      </button>
    </li>
  );
}

export function SaveButton({ name, busy, onSave }: Saveable & { name: string }): JSX.Element {
  return (
    <button
      type="button"
      class="small"
      aria-label={t('pageSaveNamed', { name })}
      disabled={busy}
      onClick={onSave}
    >
      {t('pageSave')}
    </button>
  );
}
