/* eslint-disable no-control-regex -- File signatures are binary. */
import { attestedFile, brokenToken, Malformed, notACredential } from '../malformed.ts';
import type { Head } from './head.ts';

/** Searched as text, these would give scraps that look like damaged credentials. */
const SIGNATURES: [RegExp, () => Malformed][] = [
  [/^\x1f\x8b/, () => notACredential('This is a gzip file, which must be unpacked first')],
  [
    /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|II\*\0|MM\0\*|\0.{3}ftyp(hei[cx]|mif1|avif))/s,
    () => attestedFile('a picture'),
  ],
  [
    /^(\0.{3}ftyp|\x1aE\xdf\xa3|RIFF.{4}(WAVE|AVI )|OggS\0|ID3[\x02-\x04])/s,
    () => attestedFile('a recording'),
  ],
  [/^%PDF-\d/, () => attestedFile('a PDF')],
  [
    /^attestation-wallet backup\n/,
    () =>
      new Malformed(
        'not-a-credential',
        'This is a wallet backup; restore it under “Lock and backup”, or give its own path to the command line.',
      ),
  ],
];

export function startsAsZip(bytes: Uint8Array): boolean {
  return /^PK[\x03\x05]/.test(String.fromCharCode(...bytes.subarray(0, 3)));
}

/** What an input is instead, if its first bytes show that it is not worth searching. */
export function otherKindOf(head: Head): Malformed | undefined {
  return SIGNATURES.find(([signature]) => signature.test(head.signature))?.[1]();
}

/** The likeliest reason why a search of an input with these first bytes found nothing. */
export function nothingIn({ bytes, text: start }: Head): Malformed {
  if (bytes.length === 0)
    return new Malformed('not-a-credential', 'This file is empty; get it again.');
  if (/^<(?:!doctype|html)/i.test(start))
    return notACredential('This is a web page, perhaps an error or sign-in page');
  if (start.startsWith('{\\rtf')) {
    return new Malformed(
      'damaged-text',
      'This was saved as rich text (RTF); save it as plain text or get the original.',
    );
  }
  if (/^eyJ[\w-]{16}/.test(start)) return brokenToken();
  return notACredential('No credentials were found in this');
}
