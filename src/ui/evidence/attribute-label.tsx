import type { JSX } from 'preact';
import { t } from '../../i18n/text.ts';
import { LongText } from './value.tsx';

const LABELLED = [
  'achievement',
  'asset_origin_id',
  'author',
  'blake3',
  'c2pa_exports',
  'caption',
  'children',
  'description',
  'time_of_event',
  'file_name',
  'file_size',
  'last_modified',
  'location',
  'md5',
  'media_type',
  'name',
  'original_url',
  'parents',
  'project_id',
  'proofmode',
  'registrations',
  'review',
  'sha256',
  'time_created',
  'title',
  'uploads',
  'wacz',
  'witness',
] as const;

/** A known attribute's readable label. Any other keeps the name under which it was signed. */
export function labelOf(attribute: string): string {
  const known = LABELLED.find((name) => name === attribute);
  return known ? t(`label_${known}`) : attribute;
}

export function AttributeLabel({ name }: { name: string }): JSX.Element {
  const label = labelOf(name);
  if (label === name)
    return (
      <span>
        <LongText text={name} />
      </span>
    );
  return <span title={t('labelSignedAs', { name })}>{label}</span>;
}
