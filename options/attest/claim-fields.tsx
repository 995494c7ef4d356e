import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { Checkbox } from '../../src/ui/controls/checkbox.tsx';
import { labelOf } from '../../src/ui/evidence/claim-label.ts';
import type { TypedClaim } from './typed-claim.ts';

const SUGGESTED = [
  'title',
  'description',
  'caption',
  'author',
  'location',
  'time_of_event',
  'witness',
  'review',
];

interface Props {
  claim: TypedClaim;
  onChange: (claim: TypedClaim) => void;
}

/** A label of the user's choice, and its value. */
export function ClaimFields({ claim, onChange }: Props): JSX.Element {
  const isOwn = claim.hasOwnLabel === true;
  return (
    <div class="stack tight">
      <div class="row wrap">
        <label class="field grow">
          {t('attestAbout')}
          <select
            autocomplete="off"
            value={isOwn ? '' : claim.attribute}
            onChange={({ currentTarget: { value } }) =>
              onChange({ ...claim, attribute: value, hasOwnLabel: value === '' })
            }
          >
            {SUGGESTED.map((name) => (
              <option key={name} value={name}>
                {labelOf(name)}
              </option>
            ))}
            <option value="">{t('attestSomethingElse')}</option>
          </select>
        </label>
        {isOwn && (
          <label class="field grow">
            {t('attestLabel')}
            <input
              autocomplete="off"
              spellcheck={false}
              value={claim.attribute}
              onInput={({ currentTarget }) =>
                onChange({ ...claim, attribute: currentTarget.value })
              }
            />
          </label>
        )}
      </div>
      <ValueField label={t('attestValue')} claim={claim} onChange={onChange} takesJson={isOwn} />
    </div>
  );
}

export function ValueField(props: Props & { label: string; takesJson?: boolean }): JSX.Element {
  const { label, takesJson, claim, onChange } = props;
  return (
    <div class="stack tight">
      <label class="field">
        {label}
        {/* A spelling service may send text away, and this text may be about to be sealed. */}
        <textarea
          autocomplete="off"
          spellcheck={false}
          rows={1}
          class="claim-value"
          value={claim.text}
          onInput={({ currentTarget }) => onChange({ ...claim, text: currentTarget.value })}
        />
      </label>
      {(takesJson === true || claim.isJson !== undefined) && (
        <Checkbox
          label={t('attestAsJson')}
          checked={claim.isJson === true}
          onChange={(isJson) => onChange({ ...claim, isJson })}
        />
      )}
      {claim.text !== '' && (
        <SealChoice seal={claim.seal} onChange={(seal) => onChange({ ...claim, seal })} />
      )}
    </div>
  );
}

export function SealChoice(props: {
  seal: TypedClaim['seal'];
  onChange: (seal: TypedClaim['seal']) => void;
}): JSX.Element {
  const { seal, onChange } = props;
  return (
    <>
      <Checkbox
        label={t('sealValue')}
        hint={seal && t('sealValueHint')}
        checked={seal !== undefined}
        onChange={(isSealed) => onChange(isSealed ? 'salted' : undefined)}
      />
      {seal && (
        <Checkbox
          label={t('sealSalt')}
          hint={t(seal === 'salted' ? 'sealSaltHint' : 'sealNoSaltHint')}
          checked={seal === 'salted'}
          onChange={(isSalted) => onChange(isSalted ? 'salted' : 'unsalted')}
        />
      )}
    </>
  );
}
