import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { cidOfIdentifier } from '../../base/cid.ts';
import { isMap } from '../../base/json.ts';
import { provenIssuer, type Value } from '../../credential/verdict.ts';
import { formatTime } from '../../i18n/dates.ts';
import { t, type TextKey } from '../../i18n/text.ts';
import { newestFirst } from '../../inspect/attributes.ts';
import { FIRST_CARDS } from '../../inspect/brief.ts';
import { inLanguage } from '../../inspect/language.ts';
import { unconfirmedTitleOf } from '../../inspect/name.ts';
import type { Held } from '../../wallet/model.ts';
import { useShowMore } from '../controls/show-more.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { Mark } from '../evidence/mark.tsx';
import { SignerName } from '../evidence/signer-name.tsx';
import { LongText } from '../evidence/long-text.tsx';
import { credentialTitle } from './credential-list.tsx';

const TEXT_LENGTH = 120;

interface Props {
  credentials: Held[];
  onOpen: (credential: Held) => void;
}

/** Badges, press cards and other credentials that are about a person or a body, not a file. */
export function CredentialCards({ credentials, onOpen }: Props): JSX.Element {
  const sorted = useMemo(() => newestFirst(credentials), [credentials]);
  const [shown, more] = useShowMore(sorted, FIRST_CARDS);
  return (
    <>
      <ul class="credential-cards">
        {shown.map((credential) => (
          <Card key={credential.id} credential={credential} onOpen={onOpen} />
        ))}
      </ul>
      {more}
    </>
  );
}

function Card({ credential, onOpen }: Pick<Props, 'onOpen'> & { credential: Held }): JSX.Element {
  const { verdict, details } = credential;
  const unconfirmed = inLanguage(unconfirmedTitleOf(credential), navigator.languages);
  const isAboutOne = new Set(verdict.claims.map(({ subject }) => subject)).size === 1;
  const said = (name: string): Value | undefined =>
    isAboutOne ? verdict.claims.find(({ attribute }) => attribute === name)?.value : undefined;
  const holders = verdict.subjects.filter((subject) => subject && !cidOfIdentifier(subject));
  const fullName = ['given_name', 'family_name']
    .flatMap((part) => nameIn(said(part)) ?? [])
    .join(' ');
  // The signer's row stands for it, and its spelling tells a reader nothing.
  const isBareKey = /^did:(key|jwk):/.test(provenIssuer(verdict) ?? '');
  const facts: [TextKey, string | undefined][] = [
    ['label_achievement', nameIn(said('achievement'))],
    ['cardHolder', nameIn(said('name')) ?? (fullName || holders.join(', '))],
    [
      'cardIssuer',
      inLanguage(details.issuerName, navigator.languages) ??
        (isBareKey ? undefined : verdict.issuer),
    ],
    ['factValidFrom', details.validFrom && formatTime(details.validFrom)],
    ['factValidUntil', details.validUntil && formatTime(details.validUntil)],
  ];
  return (
    <li class="card stack">
      <div class="row wrap">
        <button type="button" class="link grow" onClick={() => onOpen(credential)}>
          <Untrusted text={unconfirmed?.slice(0, TEXT_LENGTH) || credentialTitle(credential)} />
        </button>
        <Mark verdict={verdict} />
      </div>
      <dl class="facts">
        {facts.map(
          ([label, text]) =>
            text && (
              <div key={label}>
                <dt>{t(label)}</dt>
                <dd>
                  <LongText text={text} first={TEXT_LENGTH} />
                </dd>
              </div>
            ),
        )}
        <div>
          <dt>{t('credentialSigner')}</dt>
          <dd>
            <SignerName verdict={verdict} editable />
          </dd>
        </div>
      </dl>
      {verdict.status !== 'verified' && (
        <p class="muted small">
          {t('cardUnconfirmed')} <Untrusted text={verdict.message} />
        </p>
      )}
    </li>
  );
}

function nameIn(value: Value | undefined): string | undefined {
  const name = isMap(value) ? value.name : value;
  return typeof name === 'string' ? name : undefined;
}
