import type { JSX } from 'preact';
import { t } from '../../i18n/text.ts';
import { Untrusted } from '../controls/untrusted.tsx';
import { labelOf } from './claim-label.ts';
import { LongText, TEXT_STEP } from './long-text.tsx';
import './evidence.css';

const IRI = /^((?:https?:\/\/[^/#]+[/#]|urn:)(?:\S*[/#:])?)([\w-]+)$/;

export function AttributeLabel({ name }: { name: string }): JSX.Element {
  const label = labelOf(name);
  if (label === name)
    return (
      <span>
        <SignedName name={name} />
      </span>
    );
  return <span title={t('labelSignedAs', { name })}>{label}</span>;
}

/** A name as it was signed. Of an IRI the last segment is stressed, and the rest stays in sight. */
export function SignedName({ name }: { name: string }): JSX.Element {
  const [, vocabulary, term] = (name.length <= TEXT_STEP && IRI.exec(name)) || [];
  if (!vocabulary || !term) return <LongText text={name} />;
  return (
    <span class="iri">
      <Untrusted text={vocabulary} />
      <Untrusted text={term} />
    </span>
  );
}
