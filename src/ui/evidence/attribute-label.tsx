import type { JSX } from 'preact';
import { t } from '../../i18n/text.ts';
import { SignedName } from './value.tsx';

const LABELLED = [
  'accrediting_body',
  'achievement',
  'ai_generated',
  'asset_origin_id',
  'author',
  'birth_date',
  'birthdate',
  'blake3',
  'c2pa_exports',
  'caption',
  'captured_at',
  'captured_with',
  'children',
  'description',
  'edits',
  'time_of_event',
  'family_name',
  'file_name',
  'file_size',
  'given_name',
  'ingredients',
  'last_modified',
  'location',
  'md5',
  'media_type',
  'name',
  'original_url',
  'outlet',
  'page_count',
  'pages',
  'parents',
  'project_id',
  'proofmode',
  'registrations',
  'review',
  'sha256',
  'signed_at',
  'signed_by',
  'signed_with',
  'time_created',
  'title',
  'uploads',
  'wacz',
  'witness',
] as const;

let labels: Map<string, string> | undefined;

/**
 * A known attribute's readable label. Any other keeps the name under which it was signed, in quotes
 * if it could pass for a label.
 */
export function labelOf(attribute: string): string {
  labels ??= new Map(LABELLED.map((name) => [name, t(`label_${name}`)]));
  const isLookalike = [...labels.values()].includes(attribute);
  return labels.get(attribute) ?? (isLookalike ? `“${attribute}”` : attribute);
}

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
