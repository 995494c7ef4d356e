import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { useShowMore } from '../../src/ui/controls/show-more.tsx';
import { changeCollection } from '../../src/ui/hooks/collections.ts';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { mergeSigners, namesakes, type Signers } from './signer-list.ts';
import { SignerSummary } from './signer-row.tsx';

const FIRST_SHOWN = 200;

interface Props {
  own: Signers;
  offered: Signers;
  onDone: () => void;
}

/** Someone else's trust decides what the wallet shows, so the user reads it before it applies. */
export function ImportReview({ own, offered, onDone }: Props): JSX.Element {
  const { changes, overruled } = mergeSigners(own, offered);
  const alike = namesakes(new Map([...own, ...changes]));
  const applying = useAction(async () => {
    await changeCollection('signers', changes);
    onDone();
  });
  const count = changes.length;
  const [shown, more] = useShowMore(changes, FIRST_SHOWN);

  return (
    <section class="card stack" aria-live="polite">
      <h2>{count > 0 ? t('signersReview', { count }) : t('signersNothingNew')}</h2>
      {count > 0 && (
        <>
          <p class="muted">{t('signersReviewAdvice')}</p>
          <ul class="list card signer-review" tabIndex={0} aria-label={t('signersReviewList')}>
            {shown.map(([issuer, signer]) => (
              <li key={issuer}>
                <SignerSummary issuer={issuer} signer={signer} hasNamesake={alike.has(issuer)} />
              </li>
            ))}
          </ul>
          {more}
        </>
      )}
      {overruled > 0 && <Notice>{t('signersOverruled', { count: overruled })}</Notice>}
      <ErrorNotice error={applying.error} />
      <div class="row">
        {count > 0 && (
          <button
            type="button"
            class="primary"
            disabled={applying.busy}
            onClick={() => applying.run()}
          >
            {t('signersAccept')}
          </button>
        )}
        <button type="button" onClick={onDone}>
          {t(count > 0 ? 'cancel' : 'close')}
        </button>
      </div>
    </section>
  );
}
