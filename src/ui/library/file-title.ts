import { t } from '../../i18n/text.ts';
import type { Description } from '../../inspect/description.ts';
import type { FileSummary } from '../../wallet/model.ts';
import { kindOf, placeOf } from './file-kind.ts';

type Titled = Pick<
  FileSummary,
  'name' | 'unconfirmedTitle' | 'description' | 'statedType' | 'addedAs' | 'isFile'
>;

/** The plainest words that are known for a file or another subject. Never its identifier. */
export function fileTitle(file: Titled): string {
  const { name, unconfirmedTitle, description, statedType, addedAs, isFile } = file;
  if (name !== undefined) return name;
  if (unconfirmedTitle) return t('libraryUnconfirmed', { title: unconfirmedTitle });
  const described = description && descriptionText(description);
  if (described) return described;
  if (addedAs) return t('mediaAddedAs', { name: addedAs });
  if (statedType) return t('libraryUnconfirmed', { title: typeInWords(statedType) });
  return t(isFile ? 'libraryUnnamedFile' : 'libraryUntitled');
}

/** A credential's type, such as `PressCard`, as "Press card". Any other spelling stays as signed. */
export function typeInWords(type: string): string {
  if (!/^([A-Z][a-z]+)+$/.test(type)) return type;
  return type.replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function descriptionText({ source, text }: Description): string | undefined {
  switch (source) {
    case 'description':
    case 'caption':
      return `“${text}”`;
    case 'original_url': {
      const address = placeOf(text);
      return address && t('libraryFileFrom', { address });
    }
    case 'media_type':
      return kindOf(text);
    case 'achievement':
      return text;
    case 'type':
      return typeInWords(text);
    case 'issuer':
      return t('libraryIssuedAs', { name: text });
  }
}
