/* eslint-disable no-control-regex -- File signatures are binary. */
import { toHex } from '../../base/bytes.ts';
import { attestedFile, brokenToken, Malformed, notACredential } from '../malformed.ts';
import type { Head } from './head.ts';

const WACZ_PART =
  /^(?:archive\/.*\.warc(?:\.gz)?|.*\.wacz|indexes\/.*\.(?:cdxj?|idx)(?:\.gz)?|pages\/\w*[pP]ages\.jsonl|logs\/.*\.log|datapackage(?:-digest)?\.json)$/;
const OTS = /^\0OpenTimestamps\0\0Proof\0\xbf\x89\xe2\xe8\x84\xe8\x92\x94/;
/** After the magic bytes and the version. */
const OTS_HASH_AT = 32;
const OTS_HASHES = new Map([
  [0x08, { name: 'SHA-256', length: 32 }],
  [0x02, { name: 'SHA-1', length: 20 }],
  [0x03, { name: 'RIPEMD-160', length: 20 }],
  [0x67, { name: 'Keccak-256', length: 32 }],
]);
/** Not a tab, a line end, a page break, an escape or DOS's Ctrl-Z. */
const CONTROL = /[\0-\x08\x0e-\x19\x1c-\x1f]/g;

function timestampProof({ bytes }: Head): Malformed {
  const hash = OTS_HASHES.get(bytes[OTS_HASH_AT] ?? 0);
  const digest = bytes.subarray(OTS_HASH_AT + 1).subarray(0, hash?.length);
  const subject =
    digest.length === hash?.length ? ` of the ${hash.name} hash ${toHex(digest)}` : '';
  return new Malformed(
    'not-a-credential',
    `This is an OpenTimestamps timestamp proof${subject}, not a credential; keep it unchanged beside the file that it dates.`,
  );
}

/** Searched as text, these would give scraps that look like damaged credentials. */
const SIGNATURES: [RegExp, (head: Head) => Malformed][] = [
  [OTS, timestampProof],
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
