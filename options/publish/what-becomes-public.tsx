import type { JSX } from 'preact';
import type { PublicAttestation, PublicFile } from '../../src/attest/publish/plan.ts';
import { formatTime } from '../../src/i18n/dates.ts';
import { t } from '../../src/i18n/text.ts';
import { Notice } from '../../src/ui/controls/notice.tsx';
import { useShowMore } from '../../src/ui/controls/show-more.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { AttributeLabel } from '../../src/ui/evidence/attribute-label.tsx';
import { SignerChip } from '../../src/ui/evidence/signer-chip.tsx';
import { ValueView } from '../../src/ui/evidence/value.tsx';
import { type Personal, personalIn } from '../../src/ui/sharing/personal.ts';
import type { Plan } from './plan.ts';

const FIRST_FILES = 10;

export function WhatBecomesPublic({ publication, ownIssuers }: Plan): JSX.Element {
  const { files, leftOut } = publication;
  const [shown, more] = useShowMore(files, FIRST_FILES);
  const all = files.flatMap(({ attestations }) => attestations);
  const issuers = new Set(all.map(({ issuer }) => issuer));
  const claims = all.flatMap(({ attribute, value }) =>
    value === undefined ? [] : { subject: '', attribute, value },
  );
  const names = (kind: Personal): boolean => personalIn(claims, kind, true).length > 0;
  const unfit = leftOut.filter(({ reason }) => reason !== 'sealed' && reason !== 'opened').length;
  const replaced = all.filter(({ servedAs }) => servedAs === undefined).length;
  const cautions = [
    ownIssuers.filter((issuer) => issuers.has(issuer)).length > 1 && t('publishLinksKeys'),
    names('place') && t('publishPlaces'),
    names('person') && t('publishPeople'),
    replaced > 0 && t('publishReplaced', { count: replaced }),
    unfit > 0 && t('publishUnfit', { count: unfit }),
  ].filter((text) => text !== false);
  return (
    <>
      {cautions.length > 0 && (
        <Notice tone="caution">
          {cautions.map((text) => (
            <p key={text}>{text}</p>
          ))}
        </Notice>
      )}
      <section class="stack tight to-be-signed" aria-label={t('publishPreview')}>
        <h3>{t('publishPreview')}</h3>
        <p class="muted small">
          {all.length === 0 ? t('publishNothing') : t('publishPreviewHint', { count: all.length })}
        </p>
        {shown.map((file) => (
          <PublicFileView key={file.cid} file={file} isOpen={files.length <= FIRST_FILES} />
        ))}
        {more}
      </section>
    </>
  );
}

function PublicFileView({ file, isOpen }: { file: PublicFile; isOpen: boolean }): JSX.Element {
  const [shown, more] = useShowMore(file.attestations);
  const issuers = [...new Set(shown.map(({ issuer }) => issuer))];
  return (
    <details open={isOpen}>
      <summary class="truncate">
        <strong>
          <Untrusted text={file.name ?? file.cid} />
        </strong>
      </summary>
      {issuers.map((issuer) => (
        <div key={issuer} class="stack tight public-claims">
          <SignerChip issuer={issuer} />
          <dl class="statements">
            {shown.map(
              (one, index) => one.issuer === issuer && <PublicClaim key={index} {...one} />,
            )}
          </dl>
        </div>
      ))}
      {more}
    </details>
  );
}

function PublicClaim({
  attribute,
  value,
  time,
  encryption,
  servedAs,
}: PublicAttestation): JSX.Element {
  return (
    <div title={formatTime(time)}>
      <dt>
        <AttributeLabel name={attribute} />
      </dt>
      <dd>
        {value === undefined ? (
          <em class="muted">{t('publishEncrypted')}</em>
        ) : (
          <ValueView value={value} attribute={attribute} />
        )}{' '}
        {encryption === 'opened' && <span class="badge bad">{t('publishInClear')}</span>}{' '}
        {servedAs === undefined && <span class="badge">{t('publishEarlier')}</span>}
      </dd>
    </div>
  );
}
