import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { ClaimPath } from '../../credential/examination.ts';
import type { Claim } from '../../credential/verdict.ts';
import { t } from '../../i18n/text.ts';
import { ask } from '../../messaging/worker.ts';
import type { Candidate } from '../../wallet/candidates.ts';
import type { Choice } from '../../wallet/present.ts';
import { Icon } from '../controls/icon.tsx';
import { ErrorNotice } from '../controls/notice.tsx';
import { useShowMore } from '../controls/show-more.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { AttributeLabel } from '../evidence/attribute-label.tsx';
import { Mark } from '../evidence/mark.tsx';
import { SignerName } from '../evidence/signer-name.tsx';
import { LongText } from '../evidence/long-text.tsx';
import { ValueView } from '../evidence/value.tsx';
import { useLoad } from '../hooks/use-load.ts';
import { credentialLabel } from '../library/credential-list.tsx';
import { ClaimPicker } from './claim-picker.tsx';
import { Linking } from './linking.tsx';
import { type Remark, RemarkBadge } from './remark.tsx';
import type { ClaimChoice } from './use-choices.ts';

const FIRST_CLAIMS = 12;
const LISTED_PATHS = 8;

interface Props {
  candidate: Candidate;
  remark?: Remark;
  /** Absent while it is not ticked. */
  choice?: Choice;
  /** Given if it is shown claim by claim. */
  claims?: ClaimChoice;
  site: string;
  onChange: (how: Pick<Choice, 'open'> | null) => void;
  onClaimsChange: (reveal: ClaimPath[]) => void;
}

export function CandidateRow(props: Props): JSX.Element {
  const { candidate, remark, choice, claims, site, onChange, onClaimsChange } = props;
  const { id, verdict, details, disclosable } = candidate;
  const open = choice?.open === true;
  const [showsJson, setShowsJson] = useState(false);
  const name = useId();
  return (
    <li class="candidate">
      <input
        type="checkbox"
        autocomplete="off"
        id={`${name}-box`}
        aria-labelledby={disclosable ? `${name}-title` : `${name}-title ${name}-claims`}
        checked={choice !== undefined}
        onChange={() => onChange(choice ? null : {})}
      />
      <div class="stack tight grow">
        <div class="row wrap">
          <label class="grow" id={`${name}-title`} for={`${name}-box`}>
            <strong>
              <Untrusted text={credentialLabel(candidate)} />
            </strong>
          </label>
          <RemarkBadge remark={remark} />
          <Mark verdict={verdict} />
        </div>
        {disclosable && claims ? (
          <ClaimPicker
            {...claims}
            candidate={candidate}
            disclosable={disclosable}
            isChosen={choice !== undefined}
            onChange={onClaimsChange}
          />
        ) : (
          <div id={`${name}-claims`}>
            <Claims claims={verdict.claims} titled={details.attribute !== undefined} />
          </div>
        )}
        <div class="row wrap small muted">
          <span class="grow">
            <SignerName verdict={verdict} />
          </span>
          <button
            type="button"
            class="link"
            aria-expanded={showsJson}
            onClick={() => setShowsJson(!showsJson)}
          >
            {t('shareJson')}
          </button>
        </div>
        <Linking candidate={candidate} reveal={claims?.reveal} />
        {cautionsOf(candidate, open).map((caution) => (
          <p key={caution} class="caution-line small">
            <Icon name="warning" />
            <Untrusted text={caution} />
          </p>
        ))}
        {details.encryption === 'sealed' && verdict.claims.length > 0 && (
          <label class="row small">
            <input
              type="checkbox"
              autocomplete="off"
              disabled={!choice}
              checked={open}
              onChange={() => onChange({ open: !open })}
            />
            {t('shareOpen')}
          </label>
        )}
        {showsJson && <OutgoingJson id={id} open={open} reveal={claims?.reveal} site={site} />}
      </div>
    </li>
  );
}

function Claims({ claims, titled }: { claims: Claim[]; titled: boolean }): JSX.Element {
  const [shown, more] = useShowMore(claims, FIRST_CLAIMS);
  if (titled && claims[0]) return <ValueView {...claims[0]} />;
  return (
    <>
      <dl class="facts">
        {shown.flatMap((claim, index) => [
          <dt key={`name ${index}`}>
            <AttributeLabel name={claim.attribute} />
          </dt>,
          <dd key={`value ${index}`}>
            <ValueView {...claim} />
          </dd>,
        ])}
      </dl>
      {more}
    </>
  );
}

function OutgoingJson(choice: Choice & { site: string }): JSX.Element {
  const { id, open, reveal, site } = choice;
  const { data, error, loading } = useLoad(
    () => ask('outgoingJson', { id, open, reveal, site }),
    [id, open, reveal],
  );
  // What was loaded for other ticks is not what would leave.
  if (data === undefined || loading) return <ErrorNotice error={error} />;
  return (
    <pre class="outgoing">
      <LongText text={data} first={4000} />
    </pre>
  );
}

function cautionsOf(candidate: Candidate, open: boolean): string[] {
  const { verdict, details, viaLink, otherFiles, disclosable, holderKey } = candidate;
  const { unsigned } = verdict;
  const sealed = details.encryption === 'sealed' && !open;
  const paths = unsigned.slice(0, LISTED_PATHS).join(', ');
  return [
    verdict.status !== 'verified' && verdict.message,
    verdict.claims.length === 0 && !sealed && t(disclosable ? 'shareUnproven' : 'shareUnshown'),
    holderKey === 'missing' && !disclosable && t('shareKeyMissing'),
    viaLink && t('shareViaLink'),
    sealed && t('shareSealed'),
    details.encryption && !sealed && t('shareInClear'),
    otherFiles > 0 && !sealed && t('shareOtherFiles', { count: otherFiles }),
    details.nonTransferable && t('shareNonTransferable'),
    unsigned.length > 0 &&
      t('shareUnsigned', { paths: unsigned.length > LISTED_PATHS ? `${paths}…` : paths }),
  ].filter((caution) => typeof caution === 'string');
}
