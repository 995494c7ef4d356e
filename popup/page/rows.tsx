import type { JSX } from 'preact';
import type { Link } from '../../src/content/findings.ts';
import type { Verdict } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import { CredentialLine } from '../../src/ui/credential-line.tsx';
import { Untrusted } from '../../src/ui/untrusted.tsx';
import type { Preview } from '../../src/wallet/model.ts';

const MORE_SHOWN = 50;

interface Saveable {
  busy: boolean;
  onSave: () => void;
}

/** Save all reports these, and only there can an invalid one be kept. */
export function isRefused({ status }: Verdict): boolean {
  return status === 'invalid' || status === 'malformed';
}

export function CredentialRow(props: Pick<Preview, 'verdict' | 'held'> & Saveable): JSX.Element {
  const { verdict, held } = props;
  return (
    <li class="row">
      <div class="grow">
        <CredentialLine verdict={verdict} />
        {verdict.reason && (
          <p class="muted small">
            <Untrusted text={verdict.message} />
          </p>
        )}
      </div>
      {held ? (
        <span class="badge">{t('pageHeld')}</span>
      ) : (
        !isRefused(verdict) && <SaveButton {...props} name={verdict.claims[0]?.attribute} />
      )}
    </li>
  );
}

export function LinkRow({ link, ...saveable }: { link: Link } & Saveable): JSX.Element {
  const name = link.isOriginalPage ? t('pageRewritten') : link.name;
  const hint = link.isOriginalPage
    ? 'pageRewrittenHint'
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

function SaveButton({ name, busy, onSave }: Saveable & { name?: string }): JSX.Element {
  return (
    <button
      type="button"
      class="small"
      aria-label={name && t('pageSaveNamed', { name })}
      disabled={busy}
      onClick={onSave}
    >
      {t('pageSave')}
    </button>
  );
}
