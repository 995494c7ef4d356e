import { getPublicKeyAsync, signAsync } from '@noble/ed25519';
import type { JsonObject } from '../base/json.ts';
import { didKeyOf } from '../credential/keys/did-key.ts';
import { addProof } from '../credential/presentation-proof.ts';
import type { Query } from './query.ts';
import { assign } from './selection.ts';

export interface Signing {
  /** The 32-byte seed of the holder's Ed25519 key. */
  seed: Uint8Array;
  now: Date;
}

export async function holderOf(seed: Uint8Array): Promise<string> {
  return didKeyOf(await getPublicKeyAsync(seed)).did;
}

export async function buildPresentation(
  credentials: JsonObject[],
  { challenge, domain }: { challenge?: string; domain?: string },
  { seed, now }: Signing,
): Promise<JsonObject> {
  const { did, verificationMethod } = didKeyOf(await getPublicKeyAsync(seed));
  const presentation = {
    '@context': ['https://www.w3.org/ns/credentials/v2'],
    type: ['VerifiablePresentation'],
    holder: did,
    verifiableCredential: credentials,
  };
  const options = {
    created: now.toISOString().replace(/\.\d+/, ''),
    verificationMethod,
    proofPurpose: 'authentication',
    ...(challenge && { challenge }),
    ...(domain && { domain }),
  };
  return addProof(presentation, options, (message) => signAsync(message, seed));
}

/** A presentation, or for OpenID4VP the response's `data`. */
export async function buildAnswer(
  query: Query,
  chosen: { wants: number[]; credential: JsonObject }[],
  signing: Signing,
): Promise<JsonObject> {
  if (query.protocol === 'vcalm') {
    return buildPresentation(
      chosen.map(({ credential }) => credential),
      query,
      signing,
    );
  }
  const assigned = assign(query, chosen);
  const token: [string, JsonObject[]][] = [];
  for (const [index, { id = '', bare }] of query.wants.entries()) {
    const answers = (assigned[index] ?? []).map(async ({ credential }) =>
      bare ? credential : buildPresentation([credential], query, signing),
    );
    if (answers.length > 0) token.push([id, await Promise.all(answers)]);
  }
  return { vp_token: Object.fromEntries(token) };
}
