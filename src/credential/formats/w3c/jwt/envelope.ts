import { sha256 } from '@noble/hashes/sha2.js';
import { toBase64Url, toUtf8 } from '../../../../base/bytes.ts';
import type { JsonObject } from '../../../../base/json.ts';
import { decodeBase64Text } from '../../../input/decode.ts';
import type { Check, Checked } from '../../format.ts';
import { idOf } from '../model/model.ts';

export function envelop(token: string): JsonObject {
  return {
    '@context': 'https://www.w3.org/ns/credentials/v2',
    id: `data:application/${token.includes('~') ? 'vc+sd-jwt' : 'vc+jwt'},${token}`,
    type: 'EnvelopedVerifiableCredential',
  };
}

/** The envelope with nothing in it but what its token's signature covers. */
export async function signedOnly(held: Checked, check: Check): Promise<Checked> {
  const bare = bareEnvelope(held.credential);
  return JSON.stringify(bare) === JSON.stringify(held.credential) ? held : check(bare);
}

function bareEnvelope(envelope: JsonObject): JsonObject {
  const id = idOf(envelope) ?? '';
  const [head] = /^data:application\/([\w+-]+\+)?(sd-)?jwt,/i.exec(id) ?? [];
  return head ? envelop(bareToken(id.slice(head.length))) : { ...envelop(''), id };
}

/** RFC 9901, section 7.1: a disclosure counts only if its digest is signed, directly or in another. */
function bareToken(token: string): string {
  const [jws = '', ...rest] = token.split('~');
  if (rest.length === 0) return token;
  // What follows the last tilde is an earlier holder's key binding.
  const disclosures = new Set(rest.slice(0, -1));
  const payload = decodeBase64Text(jws.split('.')[1]) ?? '';
  if (/"_sd_alg"\s*:\s*"(?!sha-256")/.test(payload)) return [jws, ...disclosures, ''].join('~');

  const byDigest = new Map([...disclosures].map((one) => [toBase64Url(sha256(toUtf8(one))), one]));
  const signed = new Set<string>();
  const texts = [payload];
  for (const text of texts) {
    for (const [digest] of text.matchAll(/(?<=")[\w-]{43}(?=")/g)) {
      const disclosure = byDigest.get(digest);
      if (disclosure === undefined || signed.has(disclosure)) continue;
      signed.add(disclosure);
      texts.push(decodeBase64Text(disclosure) ?? '');
    }
  }
  return [jws, ...[...disclosures].filter((one) => signed.has(one)), ''].join('~');
}
