/* eslint-disable no-control-regex -- File signatures are binary. */
import { attestedFile, brokenToken, Malformed, notACredential } from '../malformed.ts';
import type { Head } from './head.ts';

const WACZ_PART =
  /^(?:archive\/.*\.warc(?:\.gz)?|.*\.wacz|indexes\/.*\.(?:cdxj?|idx)(?:\.gz)?|pages\/\w*[pP]ages\.jsonl|logs\/.*\.log|datapackage(?:-digest)?\.json)$/;
/** Not a tab, a line end, a page break, an escape or DOS's Ctrl-Z. */
const CONTROL = /[\0-\x08\x0e-\x19\x1c-\x1f]/g;

/** Searched as text, these would give scraps that look like damaged credentials. */
const SIGNATURES: [RegExp, (head: Head) => Malformed][] = [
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

export function startsAsSvg({ text }: Head): boolean {
  // The first tag that is no declaration or comment.
  return (
    text.startsWith('<') &&
    /^<(?:\w+:)?svg\b/.test(/<[a-z].{0,40}/is.exec(text.replace(/<!--.*?-->/gs, ''))?.[0] ?? '')
  );
}

export function isWaczPart(name: string): boolean {
  return WACZ_PART.test(name);
}

/** By the name in a ZIP's first local header (APPNOTE, section 4.3.7). */
export function startsAsWacz(bytes: Uint8Array): boolean {
  const name = new TextDecoder().decode(bytes.subarray(30, 30 + (bytes[26] ?? 0)));
  return isWaczPart(name) || /^(?:archive|indexes|pages)\/$/.test(name);
}

/** Whether this is no text. A stray control character in JSON, or padding after it, does not count. */
export function isBinary({ text }: Head): boolean {
  const controls = text.replace(/(?<!\0)\0+$/, '').match(CONTROL)?.length ?? 0;
  return controls > (/^[[{]/.test(text) ? text.length / 50 : 0);
}

export function binaryFile(): Malformed {
  return notACredential('This is a binary file of a kind that the wallet does not read');
}

/** What an input is instead, if its first bytes show that it is not worth searching. */
export function otherKindOf(head: Head): Malformed | undefined {
  return SIGNATURES.find(([signature]) => signature.test(head.signature))?.[1](head);
}

/** The likeliest reason why a search of an input with these first bytes found nothing. */
export function nothingIn(head: Head): Malformed {
  const { bytes, text: start } = head;
  if (bytes.length === 0)
    return new Malformed('not-a-credential', 'This file is empty; get it again.');
  if (isBinary(head)) return binaryFile();
  if (startsAsSvg(head)) return attestedFile('a picture');
  if (/^(?:<!doctype|<html|<!-- saved from|From: <Saved by)/i.test(start))
    return notACredential(
      'This is a web page without credentials, perhaps an error or sign-in page',
    );
  if (start.startsWith('{\\rtf')) {
    return new Malformed(
      'damaged-text',
      'This was saved as rich text (RTF); save it as plain text or get the original.',
    );
  }
  if (/^eyJ[\w-]{16}/.test(start)) return brokenToken();
  return notACredential('No credentials were found in this');
}
