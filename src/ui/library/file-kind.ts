import { formatSize } from '../../i18n/sizes.ts';
import { t, type TextKey } from '../../i18n/text.ts';
import type { Attribute } from '../../inspect/attributes.ts';

const MAX_ADDRESS_LENGTH = 80;
const KINDS: [mediaType: RegExp, TextKey][] = [
  [/^application\/(wacz|warc)/, 'kindArchive'],
  [/^application\/pdf/, 'kindDocument'],
  [/^image\//, 'kindPicture'],
  [/^video\//, 'kindVideo'],
  [/^audio\//, 'kindAudio'],
];

/** What a file is, by its undisputed values, as in "Web archive, 2.4 kB, from forum.example/4127". */
export function describeKind(attributes: Attribute[]): string {
  const [type, size, address] = ['media_type', 'file_size', 'original_url'].map((wanted) => {
    const { positions = [] } = attributes.find(({ name }) => name === wanted) ?? {};
    return positions.length === 1 ? positions[0]?.value : undefined;
  });
  const place = placeOf(address);
  return [
    kindOf(type),
    typeof size === 'number' && size >= 0 && formatSize(size),
    place && t('kindFrom', { address: place }),
  ]
    .filter(Boolean)
    .join(', ');
}

export function kindOf(mediaType: unknown): string | undefined {
  const kind = KINDS.find(([pattern]) => typeof mediaType === 'string' && pattern.test(mediaType));
  return kind && t(kind[1]);
}

/** An address without its user name, which could pass for the host. */
export function placeOf(address: unknown): string | undefined {
  const url = typeof address === 'string' ? URL.parse(address) : null;
  if (!url?.host) return undefined;
  const place = url.host + url.pathname.replace(/\/$/, '');
  return place.length > MAX_ADDRESS_LENGTH ? `${place.slice(0, MAX_ADDRESS_LENGTH)}…` : place;
}
