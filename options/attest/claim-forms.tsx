import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { CodedError } from '../../src/base/errors.ts';
import type { Value } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import { valueKey } from '../../src/inspect/value-key.ts';
import { Notice } from '../../src/ui/controls/notice.tsx';
import { ClaimFields, SealChoice, ValueField } from './claim-fields.tsx';
import { SignForm } from './sign-form.tsx';
import { Statements, ToBeSigned } from './statements.tsx';
import { asTyped, readClaims, type Said, type TypedClaim } from './typed-claim.ts';
import { UnseenBytes } from './unseen-bytes.tsx';

/** A value that somebody has signed, and that the user answers. */
export interface Answered {
  subject: string;
  attribute: string;
  value: Value;
  /** Somebody has sealed a value of this attribute, so the answer starts out sealed. */
  isConfidential: boolean;
  /** The user's key, if the value is their own. */
  signer?: string;
}

type Closing = { close: () => void };

export function NewClaimForm({ subject, close }: Closing & { subject: string }): JSX.Element {
  const [typed, setTyped] = useState<TypedClaim>({ attribute: 'description', text: '' });
  const { claims, error } = readClaims([typed]);
  return (
    <SignForm drafts={claims.map((claim) => ({ ...claim, subject }))} fault={error} close={close}>
      <UnseenBytes subject={subject} />
      <ClaimFields claim={typed} onChange={setTyped} />
      <Preview claims={claims} />
    </SignForm>
  );
}

export function ConfirmForm({ answered, close }: Closing & { answered: Answered }): JSX.Element {
  const { subject, attribute, value } = answered;
  const [seal, setSeal] = useState(firstSeal(answered));
  const draft = { subject, attribute, value, ...(seal && { seal }) };
  return (
    <SignForm drafts={[draft]} close={close}>
      <p>{t('attestConfirmHint')}</p>
      <UnseenBytes subject={subject} />
      <Preview claims={[draft]} />
      <div class="stack tight">
        <SealChoice seal={seal} onChange={setSeal} />
      </div>
      {answered.isConfidential && <Confidential isSealed={seal !== undefined} />}
    </SignForm>
  );
}

/** A dispute of another signer's value, or a correction of the user's own. */
export function OtherValueForm({ answered, close }: Closing & { answered: Answered }): JSX.Element {
  const { subject, attribute, value, signer } = answered;
  const start = asTyped(value);
  const [typed, setTyped] = useState<TypedClaim>({
    attribute,
    ...start,
    seal: firstSeal(answered),
  });
  const read = readClaims([{ ...typed, attribute: 'value' }]);
  // The attribute is kept as it was signed, even with spaces around it.
  const claims = read.claims.map((claim) => ({ ...claim, attribute }));
  const isUntouched = typed.text === start.text && !typed.isJson === !start.isJson;
  const differing = isUntouched
    ? []
    : claims.filter((claim) => valueKey(claim.value) !== valueKey(value));
  const isSame = !isUntouched && differing.length < claims.length;
  const fault = isSame ? new CodedError('same-value', t('attestSameValue')) : read.error;
  return (
    <SignForm
      drafts={differing.map((claim) => ({ ...claim, subject }))}
      signer={signer}
      fault={fault}
      close={close}
    >
      <p>{t(signer ? 'attestCorrectHint' : 'attestDisputeHint')}</p>
      <UnseenBytes subject={subject} />
      <Statements claims={[{ attribute, value }]} />
      <ValueField
        label={t(signer ? 'attestCorrected' : 'attestYourValue')}
        claim={typed}
        onChange={setTyped}
      />
      {answered.isConfidential && <Confidential isSealed={typed.seal !== undefined} />}
      <Preview claims={differing} />
    </SignForm>
  );
}

function firstSeal({ isConfidential }: Answered): TypedClaim['seal'] {
  return isConfidential ? 'salted' : undefined;
}

function Confidential({ isSealed }: { isSealed: boolean }): JSX.Element {
  if (isSealed) return <p class="muted small">{t('sealKept')}</p>;
  return <Notice tone="bad">{t('sealDropped')}</Notice>;
}

function Preview({ claims }: { claims: Said[] }): JSX.Element | null {
  if (claims.length === 0) return null;
  return (
    <ToBeSigned>
      <Statements claims={claims} />
    </ToBeSigned>
  );
}
