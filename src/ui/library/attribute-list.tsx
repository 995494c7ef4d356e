import { type ComponentChildren, Fragment, type JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { revealInvisible } from '../../base/invisible.ts';
import { t } from '../../i18n/text.ts';
import { arrange } from '../../inspect/arrange.ts';
import {
  type Attribute,
  byStanding,
  type Position,
  type Version,
} from '../../inspect/attributes.ts';
import { statedSignerOf } from '../../inspect/name.ts';
import { counts } from '../../inspect/standing.ts';
import type { Held } from '../../wallet/model.ts';
import { Icon } from '../controls/icon.tsx';
import { useShowMore } from '../controls/show-more.tsx';
import { AttributeLabel } from '../evidence/attribute-label.tsx';
import { ConfidentialBadge } from '../evidence/confidential-badge.tsx';
import { Mark } from '../evidence/mark.tsx';
import { SignerName } from '../evidence/signer-name.tsx';
import { ValueView } from '../evidence/value.tsx';
import { credentialLabel } from './credential-list.tsx';

const FIRST_VOICES = 4;
const FIRST_SIGNERS = 10;

interface Actions {
  onOpen: (credential: Held) => void;
  onHistory: (attribute: string) => void;
  /** What the user can do about a current value. */
  actionsFor?: (attribute: Attribute<Held>, position: Position<Held>) => ComponentChildren;
}

type Props = Actions & { attributes: Attribute<Held>[] };

/** Each attribute's current value: disputes first, then under its signer, and hashes last. */
export function AttributeList({ attributes, ...actions }: Props): JSX.Element {
  const { disputed, bySigner, uncounted, uncountedTogether, technical } = useMemo(
    () => arrange(attributes),
    [attributes],
  );
  const [signers, more] = useShowMore(bySigner, FIRST_SIGNERS);
  const [together, moreTogether] = useShowMore(uncountedTogether, FIRST_SIGNERS);
  return (
    <div class="stack claims">
      <Group heading={t('claimsDisputed')} attributes={disputed} {...actions} />
      {signers.map(({ verdict, attributes: own }) => (
        <Group
          key={verdict.issuer}
          heading={
            <>
              <SignerName verdict={verdict} editable />
              <Mark verdict={verdict} />
            </>
          }
          attributes={own}
          issuer={verdict.issuer}
          {...actions}
        />
      ))}
      {more}
      {uncounted.length + uncountedTogether.length > 0 && (
        <section class="stack tight">
          <h2 class="signatory">{t('claimsUncounted')}</h2>
          {together.map((one) => (
            <UncountedTogether key={one.version.credential.id} {...one} onOpen={actions.onOpen} />
          ))}
          {moreTogether}
          {uncounted.length > 0 && <Rows attributes={uncounted} {...actions} />}
        </section>
      )}
      {technical.length > 0 && (
        <details class="folded">
          <summary>{t('claimsTechnical')}</summary>
          <Rows attributes={technical} {...actions} />
        </details>
      )}
    </div>
  );
}

/** `issuer` is the signer that the heading names, which its rows do not repeat. */
type RowsProps = Props & { issuer?: string };

function Group({
  heading,
  ...rows
}: RowsProps & { heading: ComponentChildren }): JSX.Element | null {
  if (rows.attributes.length === 0) return null;
  return (
    <section class="stack tight">
      <h2 class="signatory">{heading}</h2>
      <Rows {...rows} />
    </section>
  );
}

function Rows({ attributes, ...rest }: RowsProps): JSX.Element {
  const [shown, more] = useShowMore(attributes);
  return (
    <>
      <dl class="card attributes">
        {shown.map((attribute) => (
          <AttributeRow key={attribute.name} attribute={attribute} {...rest} />
        ))}
      </dl>
      {more}
    </>
  );
}

function AttributeRow(
  props: Omit<RowsProps, 'attributes'> & { attribute: Attribute<Held> },
): JSX.Element {
  const { attribute, issuer, onOpen, onHistory, actionsFor } = props;
  const { name, versions, positions, agreement, corrected } = attribute;
  const [shown, more] = useShowMore(positions, FIRST_VOICES);
  const uncounted = byStanding(versions.filter(({ standing }) => !counts(standing)));
  const inAll = attribute.inAll ?? { versions: versions.length, uncounted: uncounted.length };
  const [nearest] = positions.length === 0 ? uncounted : [];
  return (
    <div>
      <dt>
        <AttributeLabel name={name} />
        <AgreementBadge agreement={agreement} />
        {corrected && <span class="badge">{t('concern_corrected', { count: 1 })}</span>}
      </dt>
      <dd class="stack">
        {shown.map((position, index) => (
          <PositionView
            key={index}
            position={position}
            issuer={issuer}
            rival={index > 0}
            exact={positions.length > 1}
            actions={actionsFor?.(attribute, position)}
            onOpen={onOpen}
          />
        ))}
        {more}
        {nearest && <Uncounted version={nearest} onOpen={onOpen} />}
        {inAll.versions > Math.max(1, positions.flatMap((one) => one.versions).length) && (
          <p class="small">
            <button type="button" class="link" onClick={() => onHistory(name)}>
              <Icon name="clock" /> {t('attributeVersions', { count: inAll.versions })}
            </button>{' '}
            {inAll.uncounted > 0 && (
              <span class="muted">{t('attributeUncounted', { count: inAll.uncounted })}</span>
            )}
          </p>
        )}
      </dd>
    </div>
  );
}

type UncountedProps = Pick<Actions, 'onOpen'> & { version: Version<Held> };

function UncountedTogether({ names, ...rest }: UncountedProps & { names: string[] }): JSX.Element {
  const [shown, more] = useShowMore(names);
  return (
    <dl class="card attributes">
      <div>
        <dt>
          <div>
            {shown.map((name, index) => (
              <Fragment key={name}>
                {index > 0 && ', '}
                <AttributeLabel name={name} />
              </Fragment>
            ))}
            {more}
          </div>
        </dt>
        <dd>
          <Uncounted {...rest} />
        </dd>
      </div>
    </dl>
  );
}

/** Why a value is not shown. The summary above has the mark and the name of an unconfirmed signer. */
function Uncounted({ version, onOpen }: UncountedProps): JSX.Element {
  const { credential } = version;
  const { verdict } = credential;
  if (verdict.reason === 'issuer-unconfirmed' && statedSignerOf(verdict) !== undefined)
    return (
      <div class="stated">
        <p class="grow muted">{t('attributeUnconfirmed')}</p>
        <Details credential={credential} onOpen={onOpen} />
      </div>
    );
  return (
    <div class="stack tight">
      <p class="muted">{whyUncounted(version)}</p>
      <Attribution credential={credential} onOpen={onOpen} />
    </div>
  );
}

function PositionView(
  props: Pick<RowsProps, 'onOpen' | 'issuer'> & {
    position: Position<Held>;
    rival: boolean;
    exact: boolean;
    actions: ComponentChildren;
  },
): JSX.Element {
  const { position, issuer, onOpen } = props;
  const own = position.versions.find(({ credential }) => credential.verdict.issuer === issuer);
  const [others, more] = useShowMore(
    position.versions.filter((one) => one !== own),
    FIRST_VOICES,
  );
  return (
    <div class={props.rival ? 'stack tight rival' : 'stack tight'}>
      {props.rival && <span class="small rival-label">{t('attributeRival')}</span>}
      <div class="stated">
        <div class="grow">
          <ValueView
            value={position.value}
            attribute={position.versions[0]?.attribute}
            exact={props.exact}
          />
        </div>
        {own && <Details credential={own.credential} onOpen={onOpen} />}
        {props.actions}
      </div>
      {others.map(({ credential }) => (
        <Attribution
          key={credential.id}
          credential={credential}
          lead={own && t('attributeAlso')}
          onOpen={onOpen}
        />
      ))}
      {more}
    </div>
  );
}

/** Agreement is not green: one person can make any number of keys. */
function AgreementBadge({ agreement }: Pick<Attribute, 'agreement'>): JSX.Element | null {
  if (!agreement) return null;
  return agreement === 'agree' ? (
    <span class="badge">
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

type Opening = Pick<Actions, 'onOpen'> & { credential: Held };

/** A credential's signer and mark, with the way to the rest of it. */
export function Attribution({ lead, ...opening }: Opening & { lead?: string }): JSX.Element {
  const { verdict } = opening.credential;
  return (
    <div class="stated">
      <div class="grow signatory small">
        {lead && <span class="muted">{lead}</span>}
        <SignerName verdict={verdict} editable />
        <Mark verdict={verdict} />
      </div>
      <Details {...opening} />
    </div>
  );
}

function Details({ credential, onOpen }: Opening): JSX.Element {
  return (
    <>
      <ConfidentialBadge verdict={credential.verdict} details={credential.details} />
      <button
        type="button"
        class="link details"
        aria-label={t('attributeDetailsOf', { name: revealInvisible(credentialLabel(credential)) })}
        onClick={() => onOpen(credential)}
      >
        {t('attributeDetails')}
      </button>
    </>
  );
}
