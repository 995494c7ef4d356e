import type { JSX } from 'preact';
import { revealInvisible } from '../../base/invisible.ts';
import { t } from '../../i18n/text.ts';
import {
  type Attribute,
  byStanding,
  type Position,
  type Version,
} from '../../inspect/attributes.ts';
import { counts } from '../../inspect/standing.ts';
import type { Held } from '../../wallet/model.ts';
import { Icon } from '../controls/icon.tsx';
import { useShowMore } from '../controls/show-more.tsx';
import { ConfidentialBadge } from '../evidence/confidential-badge.tsx';
import { SignerName } from '../evidence/signer-name.tsx';
import { StatusBadge } from '../evidence/status-badge.tsx';
import { LongText, ValueView } from '../evidence/value.tsx';
import { credentialTitle } from './credential-list.tsx';

const FIRST_VOICES = 4;

interface Actions {
  onOpen: (credential: Held) => void;
  onHistory: (attribute: string) => void;
}

/** Each attribute's current value, and beside it what other signers say. */
export function AttributeList({
  attributes,
  ...actions
}: Actions & { attributes: Attribute<Held>[] }): JSX.Element {
  const [shown, more] = useShowMore(attributes);
  return (
    <>
      <dl class="card attributes">
        {shown.map((attribute) => (
          <AttributeRow key={attribute.name} attribute={attribute} {...actions} />
        ))}
      </dl>
      {more}
    </>
  );
}

function AttributeRow({
  attribute,
  onOpen,
  onHistory,
}: Actions & { attribute: Attribute<Held> }): JSX.Element {
  const { name, versions, positions, agreement } = attribute;
  const [shown, more] = useShowMore(positions, FIRST_VOICES);
  const uncounted = byStanding(versions.filter(({ standing }) => !counts(standing)));
  const [nearest] = positions.length === 0 ? uncounted : [];
  return (
    <div>
      <dt>
        <span>
          <LongText text={name} />
        </span>
        <AgreementBadge agreement={agreement} />
      </dt>
      <dd class="stack">
        {shown.map((position, index) => (
          <PositionView
            key={index}
            position={position}
            rival={index > 0}
            exact={positions.length > 1}
            onOpen={onOpen}
          />
        ))}
        {more}
        {nearest && (
          <div class="stack tight">
            <p class="muted">{whyUncounted(nearest)}</p>
            <Attribution credential={nearest.credential} onOpen={onOpen} />
          </div>
        )}
        {versions.length > Math.max(1, positions.flatMap((one) => one.versions).length) && (
          <p class="small">
            <button type="button" class="link" onClick={() => onHistory(name)}>
              <Icon name="clock" /> {t('attributeVersions', { count: versions.length })}
            </button>{' '}
            {uncounted.length > 0 && (
              <span class="muted">{t('attributeUncounted', { count: uncounted.length })}</span>
            )}
          </p>
        )}
      </dd>
    </div>
  );
}

function PositionView(
  props: Pick<Actions, 'onOpen'> & { position: Position<Held>; rival: boolean; exact: boolean },
): JSX.Element {
  const { value, versions } = props.position;
  const [shown, more] = useShowMore(versions, FIRST_VOICES);
  return (
    <div class={props.rival ? 'stack tight rival' : 'stack tight'}>
      {props.rival && <span class="small rival-label">{t('attributeRival')}</span>}
      <div>
        <ValueView value={value} attribute={versions[0]?.attribute} exact={props.exact} />
      </div>
      {shown.map(({ credential }) => (
        <Attribution key={credential.id} credential={credential} onOpen={props.onOpen} />
      ))}
      {more}
    </div>
  );
}

export function AgreementBadge({ agreement }: Pick<Attribute, 'agreement'>): JSX.Element | null {
  if (!agreement) return null;
  return agreement === 'agree' ? (
    <span class="badge good">
      <Icon name="equal" />
      {t('attributeAgree')}
    </span>
  ) : (
    <span class="badge caution">
      <Icon name="unequal" />
      {t('attributeDisagree')}
    </span>
  );
}

export function whyUncounted({ standing, credential }: Version): string {
  if (standing === 'distrusted') return t('attributeDistrusted');
  return credential.verdict.reason === 'needs-key'
    ? t('attributeSealed')
    : t('attributeUnverified');
}

/** A credential's status and signer, with the way to the rest of it. */
export function Attribution({
  credential,
  onOpen,
}: Pick<Actions, 'onOpen'> & { credential: Held }): JSX.Element {
  const { verdict, details } = credential;
  return (
    <div class="attribution small">
      <StatusBadge status={verdict.status} />
      <span class="grow muted">
        <SignerName verdict={verdict} />
        <ConfidentialBadge verdict={verdict} details={details} />
      </span>
      <button
        type="button"
        class="link"
        aria-label={t('attributeDetailsOf', { name: revealInvisible(credentialTitle(credential)) })}
        onClick={() => onOpen(credential)}
      >
        {t('attributeDetails')}
      </button>
    </div>
  );
}
