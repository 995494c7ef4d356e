import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { subjectKey } from '../../src/base/cid.ts';
import type { Found } from '../../src/capture/page.ts';
import type { Piece } from '../../src/credential/examination.ts';
import { isAcceptable } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import { summaryOf } from '../../src/inspect/summary.ts';
import { openOptions } from '../../src/messaging/destination.ts';
import { ask } from '../../src/messaging/worker.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { useShowMore } from '../../src/ui/controls/show-more.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { StatedSigner } from '../../src/ui/evidence/signer-chip.tsx';
import { SummaryLine } from '../../src/ui/evidence/summary.tsx';
import { useTrust } from '../../src/ui/hooks/signers.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import { chosenOf } from './chosen.ts';
import { SaveButton } from './rows.tsx';
import { type MediaCheck, otherOriginsOf } from './use-media-check.ts';
import type { PageSave } from './use-page-save.ts';

const FIRST_HOSTS = 2;
const FIRST_FAILURES = 2;

/** The offer to check the page's pictures and videos, and what came of it. */
export function PageMedia({
  check,
  save,
}: {
  check: MediaCheck;
  save: PageSave;
}): JSX.Element | null {
  const { unchecked, checked, found, busy } = check;
  const [isAskedFor, setAskedFor] = useState(false);
  const [failed, moreFailed] = useShowMore(
    checked.filter(({ failure }) => failure),
    FIRST_FAILURES,
  );
  const [origins, moreOrigins] = useShowMore(otherOriginsOf(unchecked), FIRST_HOSTS);
  if (unchecked.length + checked.length === 0) return null;

  const own = unchecked.filter(({ through }) => through);
  const without = checked.filter(({ pieces, failure }) => pieces.length === 0 && !failure).length;
  function checkOwn(): void {
    setAskedFor(true);
    if (own.length > 0) check.start(own);
  }
  return (
    <div class="stack page-media">
      {!busy && (!isAskedFor || own.length > 0) && (
        <div class="row">
          <p class="grow muted small">{t('mediaOffer', { count: unchecked.length })}</p>
          <button type="button" class="small" onClick={checkOwn}>
            {t('mediaCheck')}
          </button>
        </div>
      )}
      {busy && (
        <Progress label={t('mediaChecking')} done={check.progress} onCancel={check.cancel} />
      )}
      {found.length > 0 && (
        <ul class="list card" aria-label={t('mediaList')}>
          {found.map((piece, index) => (
            <MediaRow key={index} piece={piece} save={save} />
          ))}
        </ul>
      )}
      {without > 0 && <p class="muted small">{t('mediaWithout', { count: without })}</p>}
      {failed.map(({ url, name, failure = '' }) => (
        <Notice key={url} tone="caution">
          <Untrusted text={t('mediaUnread', { name, cause: failure })} />
        </Notice>
      ))}
      {moreFailed}
      {isAskedFor &&
        origins.map((origin) => <OtherHost key={origin} origin={origin} check={check} />)}
      {isAskedFor && moreOrigins}
      <ErrorNotice error={check.error} />
    </div>
  );
}

function OtherHost({ origin, check }: { origin: string; check: MediaCheck }): JSX.Element {
  const { host } = new URL(origin);
  const media = check.unchecked.filter(
    ({ url, through }) => !through && url.startsWith(`${origin}/`),
  );
  const allow = (
    <button
      type="button"
      class="small"
      aria-label={t('mediaAllowNamed', { host })}
      disabled={check.busy}
      onClick={() => check.start(media)}
    >
      {t('mediaAllow')}
    </button>
  );
  return <Notice actions={allow}>{t('mediaElsewhere', { count: media.length, host })}</Notice>;
}

function MediaRow({ piece, save }: { piece: Found<Piece>; save: PageSave }): JSX.Element {
  const signers = useTrust();
  const name = piece.place ?? '';
  const { data: [preview] = [], error } = useLoad(
    async () =>
      'bytes' in piece
        ? ask('preview', { credentials: [piece.bytes], answers: piece.answers })
        : [],
    [piece],
  );
  const verdict = 'refusal' in piece ? piece.refusal : preview?.verdict;
  const keys = verdict?.subjects.map(subjectKey) ?? [];
  const summary = preview && summaryOf([preview], keys, signers);
  const [stated] = summary?.statedSigners ?? [];
  return (
    <li class="stack tight">
      <div class="row">
        <strong class="grow truncate">
          <Untrusted text={name} />
        </strong>
        {preview?.held ? (
          <button
            type="button"
            class="small"
            onClick={() => void openOptions({ view: 'library', file: keys[0] })}
          >
            {t('checkOpenFile')}
          </button>
        ) : (
          verdict &&
          isAcceptable(verdict) && (
            <SaveButton
              name={name}
              busy={save.running}
              onSave={() => save.start(chosenOf([piece], []))}
            />
          )
        )}
      </div>
      {summary && <SummaryLine {...summary} />}
      {stated !== undefined && (
        <p class="small">
          <StatedSigner name={stated} />{' '}
          <button type="button" class="link" onClick={() => void openOptions({ view: 'media' })}>
            {t('listsManage')}
          </button>
        </p>
      )}
      {verdict?.reason && verdict.reason !== 'issuer-unconfirmed' && (
        <p class="muted small">
          <Untrusted text={verdict.message} />
        </p>
      )}
      <ErrorNotice error={error} />
    </li>
  );
}
