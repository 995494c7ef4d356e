/* eslint-disable no-control-regex -- File signatures are binary. */
import { readPart } from '../../../base/preload.ts';
import { Head } from '../../input/head.ts';
import { startsAsSvg } from '../../input/other-kinds.ts';

export const STORE_START_BYTES = 24;

/** The kinds of file that are searched. The SDK tells apart the kinds that share a signature. */
const MEDIA_TYPES: [RegExp, string][] = [
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^\x89PNG/, 'image/png'],
  [/^GIF8[79]a/, 'image/gif'],
  [/^RIFF.{4}WEBP/s, 'image/webp'],
  [/^RIFF.{4}WAVE/s, 'audio/wav'],
  [/^RIFF.{4}AVI /s, 'video/avi'],
  [/^(II\*\0|MM\0\*)/, 'image/tiff'],
  [/^\0.{3}ftypavi[fs]/s, 'image/avif'],
  [/^\0.{3}ftyp(hei[cx]|mif1)/s, 'image/heic'],
  [/^\0.{3}ftyp/s, 'video/mp4'],
  [/^ID3[\x02-\x04]/, 'audio/mpeg'],
  [/^%PDF-\d/, 'application/pdf'],
];

export const SVG = 'image/svg+xml';

/** The first bytes, a character each, for a pattern to match. */
export function signatureOf(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, 32));
}

/** Nothing for a kind of file that cannot carry Content Credentials. */
export function mediaTypeOf(head: Head): string | undefined {
  const known = MEDIA_TYPES.find(([signature]) => signature.test(head.signature));
  if (known || !head.signature.includes('<')) return known?.[1];
  return startsAsSvg(head) ? SVG : undefined;
}

export async function mediaTypeOfFile(file: Blob): Promise<string | undefined> {
  return mediaTypeOf(new Head(await readPart(file, 0, 8192)));
}

/** Pictures that a browser draws without running or fetching anything. */
export function rasterTypeOf(bytes: Uint8Array): string | undefined {
  const type = mediaTypeOf(new Head(bytes));
  return type && /^image\/(jpeg|png|gif|webp|avif)$/.test(type) ? type : undefined;
}
