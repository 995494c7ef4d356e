import type { JsonObject } from '../../../../base/json.ts';
import type { Check, Checked } from '../../format.ts';
import { idOf, typesOf, versionOf } from '../model/model.ts';

const ENVELOPE_MEMBERS = ['@context', 'id', 'type'];
const TOKEN_URL = /^data:application\/([\w+-]+\+)?(sd-)?jwt,/i;

export function envelop(token: string, mediaType = 'application/vc+jwt'): JsonObject {
  return {
    '@context': 'https://www.w3.org/ns/credentials/v2',
    id: `data:${mediaType},${token}`,
    type: 'EnvelopedVerifiableCredential',
  };
}

/** Nothing unless this is a sound envelope, and holds a compact token. */
export function tokenInEnvelope(envelope: JsonObject): string | undefined {
  const isEnvelope = typesOf(envelope).includes('EnvelopedVerifiableCredential');
  const url = (isEnvelope && versionOf(envelope) === '2.0' && idOf(envelope)) || '';
  const [head] = TOKEN_URL.exec(url) ?? [];
  return head && url.slice(head.length);
}

/** The members that a relay has added to an envelope. */
export function addedTo(envelope: JsonObject): string[] {
  return Object.keys(envelope).filter((name) => !ENVELOPE_MEMBERS.includes(name));
}

/** The envelope with nothing in it but what its token's signature covers. */
export async function signedOnly(held: Checked, check: Check): Promise<Checked> {
  const token = tokenInEnvelope(held.credential);
  const bare =
    token === undefined ? { ...envelop(''), id: idOf(held.credential) ?? '' } : envelop(token);
  return JSON.stringify(bare) === JSON.stringify(held.credential) ? held : check(bare);
}
