import type { ComponentChildren, JSX } from 'preact';
import { formatOf } from '../../src/credential/formats/index.ts';
import type { FileCheck, Ingredient } from '../../src/credential/examination.ts';
import type { Value, Verdict } from '../../src/credential/verdict.ts';
import { formatTime } from '../../src/i18n/dates.ts';
import { t, type TextKey } from '../../src/i18n/text.ts';
import { statedSignerOf } from '../../src/inspect/name.ts';
import { Notice } from '../../src/ui/controls/notice.tsx';
import { useShowMore } from '../../src/ui/controls/show-more.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { StatedSigner } from '../../src/ui/evidence/signer-chip.tsx';
import { SignerName } from '../../src/ui/evidence/signer-name.tsx';
import { LongText } from '../../src/ui/evidence/long-text.tsx';
import type { Held } from '../../src/wallet/model.ts';
import { go } from '../router.ts';
import { describeEdits } from './edits.ts';
import { Thumbnail } from './thumbnail.tsx';
import { TrustListOffer } from './trust-list-offer.tsx';
import './media.css';

const FIRST_CARDS = 2;
const FIRST_LINES = 6;

/** What a file says about itself: a card for each piece of signed evidence that it carried. */
export function Origins({ credentials }: { credentials: Held[] }): JSX.Element {
  const carried = credentials.filter(
    ({ verdict, details }) =>
      formatOf(verdict)?.carrier && (verdict.signer ?? details.remoteManifest),
  );
  const [shown, more] = useShowMore(carried, FIRST_CARDS);
  return (
    <>
      {shown.map((credential) => (
        <Origin key={credential.id} credential={credential} />
      ))}
      {more}
      <UnconfirmedSigner verdicts={carried.map(({ verdict }) => verdict)} />
    </>
  );
}

/** Says how a signer of media could be confirmed, if one is not. */
export function UnconfirmedSigner({ verdicts }: { verdicts: Verdict[] }): JSX.Element | null {
  const isWanted = verdicts.some(
    (verdict) => statedSignerOf(verdict) !== undefined && claimOf(verdict, 'signed_by'),
  );
  if (!isWanted) return null;
  const settings = (
    <button type="button" onClick={() => go({ view: 'media' })}>
      {t('listsManage')}
    </button>
  );
  return (
    <TrustListOffer
      reason={t('listsForSigner')}
      otherwise={
        <Notice tone="neutral" actions={settings}>
          {t('listsLackSigner')}
        </Notice>
      }
    />
  );
}

function claimOf(verdict: Verdict, wanted: string): Value | undefined {
  return verdict.claims.find(({ attribute }) => attribute === wanted)?.value;
}

function Origin({ credential }: { credential: Held }): JSX.Element {
  const { id, verdict, details } = credential;
  const { thumbnail, ingredients = [], fileChecks = [] } = details;
  const [signedAt, software] = ['signed_at', 'signed_with'].map((name) => claimOf(verdict, name));
  const edits = describeEdits(claimOf(verdict, 'edits'));
  // The summary counts a broken ingredient at any depth, so each is named here.
  const named = ingredients.filter(({ usedIn, flaws }) => usedIn === undefined || flaws.length > 0);
  const proof = verdict.checks.timestamp === 'pass' ? 'originStamped' : 'originUnstamped';
  const facts: [TextKey, ComponentChildren][] = [
    ['label_signed_by', verdict.signer && <Signer credential={credential} />],
    ['label_signed_at', typeof signedAt === 'string' && t(proof, { time: formatTime(signedAt) })],
    ['label_signed_with', typeof software === 'string' && <LongText text={software} />],
    [
      'label_edits',
      edits.length > 0 && (
        <Lines
          lines={edits.map((text) => (
            <LongText text={text} />
          ))}
        />
      ),
    ],
    [
      'label_ingredients',
      named.length > 0 && (
        <Lines
          lines={named.map((one) => (
            <IngredientLine ingredient={one} />
          ))}
        />
      ),
    ],
    ['originFile', fileChecks.length > 0 && atHandText(fileChecks)],
  ];
  const isExplained = verdict.status === 'verified' || verdict.reason === 'issuer-unconfirmed';
  return (
    <section class="card origin">
      <div class="stack grow">
        <h2>{t('originHeading')}</h2>
        {!isExplained && (
          <Notice tone={verdict.status === 'invalid' ? 'bad' : 'caution'}>
            <Untrusted text={verdict.message} />
          </Notice>
        )}
        <dl class="facts">
          {facts.map(
            ([label, value]) =>
              value && (
                <div key={label}>
                  <dt>{t(label)}</dt>
                  <dd>{value}</dd>
                </div>
              ),
          )}
        </dl>
      </div>
      {thumbnail && <Thumbnail id={id} name={thumbnail} />}
    </section>
  );
}

function Signer({ credential: { verdict, details } }: { credential: Held }): JSX.Element {
  const stated = statedSignerOf(verdict);
  const { trustList } = details;
  return (
    <p class="signatory">
      {stated === undefined ? (
        <SignerName verdict={verdict} editable />
      ) : (
        <StatedSigner name={stated} />
      )}
      {trustList && verdict.signer?.list && (
        <span
          class="badge"
          title={trustList.date && t('listDated', { time: formatTime(trustList.date) })}
        >
          {t(`listKind_${trustList.kind}`)}
        </span>
      )}
    </p>
  );
}

function Lines({ lines }: { lines: JSX.Element[] }): JSX.Element {
  const [shown, more] = useShowMore(lines, FIRST_LINES);
  return (
    <>
      {shown.map((line, index) => (
        <p key={index}>{line}</p>
      ))}
      {more}
    </>
  );
}

function IngredientLine({ ingredient }: { ingredient: Ingredient }): JSX.Element {
  return (
    <>
      <LongText text={ingredient.title ?? t('libraryUnnamedFile')} />{' '}
      <IngredientBadges ingredient={ingredient} />
    </>
  );
}

export function IngredientBadges({ ingredient }: { ingredient: Ingredient }): JSX.Element {
  return (
    <>
      {ingredient.aiGenerated && <span class="badge caution">{t('label_ai_generated')}</span>}{' '}
      {ingredient.flaws.length > 0 && <span class="badge bad">{t('ingredientBroken')}</span>}
    </>
  );
}

/** The checks all have one outcome. The latest is told. */
function atHandText(checks: FileCheck[]): string {
  const { outcome, checkedAt } = checks.reduce((a, b) => (a.checkedAt > b.checkedAt ? a : b));
  return `${t(`atHand_${outcome}`, { time: formatTime(checkedAt) })} ${t('atHandHint')}`;
}
