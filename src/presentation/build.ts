import { getPublicKeyAsync } from '@noble/ed25519';
import type { Json, JsonObject } from '../base/json.ts';
import { didKeyOf } from '../credential/keys/did-key.ts';
import {
  didOf,
  type HolderDid,
  type HolderKey,
  holderKeyFrom,
  signJwt,
} from '../credential/keys/holder-key.ts';
import { addProof, idOf } from '../credential/presentation-proof.ts';
import { HOLDER_PROOFS, isSdJwt } from './credential-formats.ts';
import type { Query, Want } from './query.ts';
import { assign } from './selection.ts';

const JWT_LIFETIME_SECONDS = 600;

export interface Signing {
  /** The 32-byte seed of the holder's Ed25519 key. */
  seed: Uint8Array;
  now: Date;
}

/** A credential as it leaves. An SD-JWT has its key binding already. */
export interface Chosen {
  wants: number[];
  credential: JsonObject;
  /** The key that it is bound to, which signs in place of the pseudonym. */
  holderKey?: HolderKey;
}

interface Audience {
  challenge?: string;
  domain?: string;
}

export async function holderOf(seed: Uint8Array): Promise<string> {
  return didKeyOf(await getPublicKeyAsync(seed)).did;
}

export async function buildPresentation(
  credentials: JsonObject[],
  audience: Audience,
  { seed, now }: Signing,
): Promise<JsonObject> {
  return dataIntegrityPresentation(credentials, audience, await holderKeyFrom('EdDSA', seed), now);
}

/** A presentation, or for OpenID4VP the response's parameters, not yet encrypted. */
export async function buildAnswer(
  query: Query,
  chosen: Chosen[],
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
  const token: [string, Json[]][] = [];
  for (const [index, want] of query.wants.entries()) {
    const answers = (assigned[index] ?? []).map((one) => answerTo(want, one, query, signing));
    if (answers.length > 0) token.push([want.id ?? '', await Promise.all(answers)]);
  }
  return { vp_token: Object.fromEntries(token) };
}

/** One entry of a `vp_token` (OpenID4VP 1.0, appendix B). */
async function answerTo(
  { format, bare }: Want,
  { credential, holderKey }: Chosen,
  query: Query,
  { seed, now }: Signing,
): Promise<Json> {
  if (isSdJwt(format)) return tokenIn(credential);
  if (bare) return format === 'jwt_vc_json' ? tokenIn(credential) : credential;
  const key = holderKey ?? (await holderKeyFrom('EdDSA', seed));
  return format === 'jwt_vc_json'
    ? jwtPresentation(tokenIn(credential), query, key, now)
    : dataIntegrityPresentation([credential], query, key, now);
}

function dataIntegrityPresentation(
  credentials: JsonObject[],
  { challenge, domain }: Audience,
  key: HolderKey,
  now: Date,
): Promise<JsonObject> {
  const { did, verificationMethod } = nameOf(key);
  const presentation = {
    '@context': ['https://www.w3.org/ns/credentials/v2'],
    type: ['VerifiablePresentation'],
    holder: did,
    verifiableCredential: credentials,
  };
  const options = {
    cryptosuite: HOLDER_PROOFS[key.algorithm].cryptosuite,
    created: now.toISOString().replace(/\.\d+/, ''),
    verificationMethod,
    proofPurpose: 'authentication',
    ...(challenge && { challenge }),
    ...(domain && { domain }),
  };
  return addProof(presentation, options, key.sign);
}

/** `jwt_vc_json` is version 1.1 of the data model, in which a presentation is the claim `vp`. */
function jwtPresentation(token: string, query: Query, key: HolderKey, now: Date): Promise<string> {
  const { did, verificationMethod } = nameOf(key);
  const iat = Math.floor(now.getTime() / 1000);
  const vp = {
    '@context': ['https://www.w3.org/2018/credentials/v1'],
    type: ['VerifiablePresentation'],
    holder: did,
    verifiableCredential: [token],
  };
  return signJwt(
    key,
    { typ: 'JWT', kid: verificationMethod },
    {
      iss: did,
      aud: query.domain,
      nonce: query.challenge,
      iat,
      exp: iat + JWT_LIFETIME_SECONDS,
      vp,
    },
  );
}

function nameOf(key: HolderKey): HolderDid {
  return key.subject ?? didOf(key, 'did:key');
}

/** What follows the media type in an envelope's `data:` address. */
function tokenIn(envelope: JsonObject): string {
  const address = idOf(envelope) ?? '';
  return address.slice(address.indexOf(',') + 1);
}
