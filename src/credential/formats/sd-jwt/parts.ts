import { sha512 } from '@noble/hashes/sha2.js';
import { sha3_256, sha3_384, sha3_512 } from '@noble/hashes/sha3.js';
import { toBase64Url, toUtf8 } from '../../../base/bytes.ts';
import { decodeBase64Text } from '../../input/decode.ts';
import { brokenToken, Malformed } from '../../malformed.ts';
import { readToken, type Token } from '../w3c/jwt/token.ts';
import { hashText } from '../w3c/proof/hash.ts';

const MAX_DISCLOSURES = 10_000;

/** By `_sd_alg`. The registry's truncated hashes are left out: collisions in them can be found. */
const HASHES = new Map<unknown, (text: string) => Uint8Array>([
  ['sha-256', (text) => hashText(text, 'SHA-256')],
  ['sha-384', (text) => hashText(text, 'SHA-384')],
  ['sha-512', (text) => sha512(toUtf8(text))],
  ['sha3-256', (text) => sha3_256(toUtf8(text))],
  ['sha3-384', (text) => sha3_384(toUtf8(text))],
  ['sha3-512', (text) => sha3_512(toUtf8(text))],
]);

/** An SD-JWT, cut at its tildes (RFC 9901, section 4). Nothing in it has been verified. */
export interface Parts {
  /** What the issuer signed, as it is written and decoded. */
  jws: string;
  token: Token;
  disclosures: string[];
  keyBinding?: string;
  /** Hashes as the token says. Absent if that hash is not supported. */
  digestOf?: (text: string) => string;
}

/** Throws `Malformed`. */
export function readParts(text: string): Parts {
  if (!text.isWellFormed())
    throw new Malformed('damaged-text', 'It holds half a character; get a fresh copy.');
  const [jws = '', ...rest] = text.split('~', MAX_DISCLOSURES + 3);
  if (rest.length > MAX_DISCLOSURES + 1) {
    const message = `This has over ${MAX_DISCLOSURES} disclosures, the limit for one credential; ask its issuer for a smaller one.`;
    throw new Malformed('too-large', message);
  }
  const token = readToken(jws);
  const keyBinding = rest.at(-1)?.includes('.') ? rest.pop() : undefined;
  // Some issuers leave out the final tilde. A last part that ends early was cut off instead.
  const unclosed = keyBinding === undefined && rest.at(-1);
  if (unclosed && !decodeBase64Text(unclosed)?.endsWith(']')) throw brokenToken();

  const { _sd_alg: name = 'sha-256' } = token.payload;
  const hash = HASHES.get(typeof name === 'string' && name.toLowerCase());
  return {
    jws,
    token,
    disclosures: rest.filter(Boolean),
    keyBinding,
    digestOf: hash && ((part) => toBase64Url(hash(part))),
  };
}

/** The compact form, without a key binding. */
export function joinParts(jws: string, disclosures: string[]): string {
  return [jws, ...disclosures, ''].join('~');
}
