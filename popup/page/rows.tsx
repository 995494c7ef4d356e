import type { JSX } from 'preact';
import { fileCid } from '../../src/content/find/cids.ts';
import type { Link } from '../../src/content/findings.ts';
import { isAcceptable } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { SignerName } from '../../src/ui/evidence/signer-name.tsx';
import { StatusBadge } from '../../src/ui/evidence/status-badge.tsx';
import { gistOf } from '../../src/ui/evidence/verdict-list.tsx';
import { credentialTitle } from '../../src/ui/library/credential-list.tsx';
import type { Preview } from '../../src/wallet/model.ts';

const MORE_SHOWN = 50;

interface Saveable {
  busy: boolean;
  onSave: () => void;
}

export function CredentialRow(props: Preview & Saveable): JSX.Element {
  const { verdict, details, held } = props;
  const title = credentialTitle({ details });
  const [claim] = verdict.claims;
  const cids = verdict.subjects.flatMap((id) => fileCid(id) ?? []);
  return (
    <li title={cids.join('\n') || undefined}>
      <div class="row">
        <p class="grow truncate">
          <strong>
            <Untrusted text={title} />
          </strong>{' '}
          {claim && details.attribute !== undefined && <Untrusted text={gistOf(claim.value)} />}
        </p>
        <StatusBadge status={verdict.status} />
        {held && <span class="badge">{t('pageHeld')}</span>}
        {!held && isAcceptable(verdict) && <SaveButton {...props} name={title} />}
      </div>
      <p class="muted small">
        {verdict.reason ? <Untrusted text={verdict.message} /> : <SignerName verdict={verdict} />}
      </p>
    </li>
  );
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
        {t(props.shown > 0 ? 'pageShowMore' : 'pageShowList', { count })}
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
