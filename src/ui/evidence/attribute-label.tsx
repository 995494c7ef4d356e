import type { JSX } from 'preact';
import { t } from '../../i18n/text.ts';
import { Untrusted } from '../controls/untrusted.tsx';

const LABELLED = [
  'achievement',
  'asset_origin_id',
  'author',
  'c2pa_exports',
  'caption',
  'children',
  'description',
  'time_of_event',
  'file_name',
  'file_size',
  'last_modified',
  'location',
  'media_type',
  'name',
  'original_url',
  'parents',
  'project_id',
  'proofmode',
  'registrations',
  'sha256',
  'blake3',
  'md5',
  'time_created',
  'title',
  'uploads',
  'wacz',
] as const;

/** A known attribute's readable label. Any other keeps the name under which it was signed. */
export function labelOf(attribute: string): string {
  const known = LABELLED.find((name) => name === attribute);
  return known ? t(`label_${known}`) : attribute;
}

export function AttributeLabel({ name }: { name: string }): JSX.Element {
  const label = labelOf(name);
  if (label === name) return <Untrusted text={name} />;
  return <span title={t('labelSignedAs', { name })}>{label}</span>;
}
