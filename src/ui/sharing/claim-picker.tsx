import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { isMap, type Json } from '../../base/json.ts';
import type { ClaimPath, Disclosable, PlacedClaim } from '../../credential/examination.ts';
import { formatTime } from '../../i18n/dates.ts';
import { t } from '../../i18n/text.ts';
import { hasPath, isWithin } from '../../presentation/disclosure.ts';
import type { Candidate } from '../../wallet/candidates.ts';
import { Icon } from '../controls/icon.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { ValueView } from '../evidence/value.tsx';
import { shortList } from './callouts.tsx';
import { claimLabel, isHolderKey, isNumericDate } from '../evidence/claim-label.ts';
import type { ClaimChoice } from './use-choices.ts';

interface Props extends ClaimChoice {
  candidate: Candidate;
  disclosable: Disclosable;
  /** The credential itself is ticked. */
  isChosen: boolean;
  onChange: (reveal: ClaimPath[]) => void;
}

/** A tick for each claim that may stay behind, and a list of those that may not. */
export function ClaimPicker(props: Props): JSX.Element {
  const { candidate, disclosable, isChosen, reveal, asked, accepted, onChange } = props;
  const { mandatory } = disclosable;
  // An issuer may shuffle them. By label, each still follows the claim that it lies inside.
  const optional = disclosable.optional.toSorted((a, b) =>
    claimLabel(a.path).localeCompare(claimLabel(b.path), undefined, { numeric: true }),
  );
  const paths = optional.map(({ path }) => path);
  const heading = useId();
  const tick = (path: ClaimPath): void =>
    onChange(paths.filter((one) => hasPath(reveal, one) || isWithin(path, one)));
  const untick = (path: ClaimPath): void => onChange(reveal.filter((one) => !isWithin(one, path)));
  return (
    <>
      {optional.length > 0 && (
        <div role="group" aria-labelledby={heading}>
          <div class="row small">
            <strong id={heading} class="grow">
              {t(isChosen ? 'claimsOptional' : 'claimsIfChosen')}
            </strong>
            <button
              type="button"
              class="link"
              onClick={() => onChange(reveal.length > 0 ? [] : paths)}
            >
              {t(reveal.length > 0 ? 'claimsUntickAll' : 'claimsTickAll')}
            </button>
          </div>
          <ul class="claim-ticks">
            {optional.map((claim) => (
              <OptionalClaim
                key={JSON.stringify(claim.path)}
                claim={claim}
                isTicked={hasPath(reveal, claim.path)}
                badge={
                  hasPath(accepted, claim.path)
                    ? t(hasPath(asked, claim.path) ? 'claimAsked' : 'claimAccepted')
                    : undefined
                }
                onChange={(isTicked) => (isTicked ? tick : untick)(claim.path)}
              />
            ))}
          </ul>
        </div>
      )}
      <Shortfall {...props} />
      <Mandatory claims={mandatory} holderKey={candidate.holderKey} />
    </>
  );
}

function OptionalClaim(props: {
  claim: PlacedClaim;
  isTicked: boolean;
  badge?: string;
  onChange: (isTicked: boolean) => void;
}): JSX.Element {
  const { claim, isTicked, badge, onChange } = props;
  const id = useId();
  return (
    <li class={isTicked ? undefined : 'muted'}>
      <label class="row" title={t('labelSignedAs', { name: claim.path.join('.') })}>
        <input
          type="checkbox"
          autocomplete="off"
          aria-describedby={id}
          checked={isTicked}
          onChange={() => onChange(!isTicked)}
        />
        <Untrusted text={claimLabel(claim.path)} />
      </label>
      <div id={id} class="row">
        <div class="grow">
          <ClaimValue {...claim} />
        </div>
        {badge && <span class="badge info">{badge}</span>}
      </div>
    </li>
  );
}

/** What follows from unticking a claim that the site asked for. */
function Shortfall({ isChosen, reveal, asked, accepted, fallsShort }: Props): JSX.Element {
  const missing = asked.filter((path) => !hasPath(reveal, path));
  const names = shortList(missing.map(claimLabel));
  const isSwapped = accepted.some((path) => hasPath(reveal, path) && !hasPath(asked, path));
  const hasAlternative = accepted.length > asked.length;
  const text = fallsShort
    ? t(hasAlternative ? 'claimsNeededOrOther' : 'claimsNeeded', { names })
    : missing.length > 0 && t(isSwapped ? 'claimsSwapped' : 'claimsWithheld', { names });
  return (
    <div class="shortfall" aria-live="polite">
      {isChosen && text && (
        <p class="caution-line small">
          <Icon name="warning" />
          <Untrusted text={text} />
        </p>
      )}
    </div>
  );
}

function Mandatory(props: { claims: PlacedClaim[] } & Pick<Candidate, 'holderKey'>): JSX.Element {
  const claims = props.claims.filter((claim) => !isHolderKey(claim.path));
  const hasHolderKey = props.holderKey !== undefined || claims.length < props.claims.length;
  return (
    <div class="always-leaves small">
      <strong>{t('claimsMandatory')}</strong>
      <dl class="facts">
        {claims.map((claim) => (
          <div key={JSON.stringify(claim.path)}>
            <dt title={t('labelSignedAs', { name: claim.path.join('.') })}>
              <Untrusted text={claimLabel(claim.path)} />
            </dt>
            <dd>
              <ClaimValue {...claim} />
            </dd>
          </div>
        ))}
        {hasHolderKey && (
          <div>
            <dt>{t('claimHolderKey')}</dt>
            {props.holderKey === 'held' ? (
              <dd>{t('claimHolderKeyAbout')}</dd>
            ) : (
              <dd class="caution-line">{t('claimHolderKeyMissing')}</dd>
            )}
          </div>
        )}
      </dl>
    </div>
  );
}

function ClaimValue({ path, value }: PlacedClaim): JSX.Element {
  if (isContainer(value)) return <em class="muted">{t('claimNameOnly')}</em>;
  const date = isNumericDate(path) && typeof value === 'number' && new Date(value * 1000).toJSON();
  if (date) return <time dateTime={date}>{formatTime(date)}</time>;
  // The rest of a key's spelling tells a reader nothing.
  if (typeof value === 'string' && /^did:(key|jwk):[\w-]+$/.test(value))
    return (
      <div class="truncate" title={value}>
        {value}
      </div>
    );
  const isTexts = Array.isArray(value) && value.every((item) => typeof item === 'string');
  return <ValueView value={isTexts ? value.join(', ') : value} attribute={String(path.at(-1))} />;
}

/** All that it holds is listed as claims of their own. */
function isContainer(value: Json): boolean {
  return (Array.isArray(value) || isMap(value)) && Object.keys(value).length === 0;
}
