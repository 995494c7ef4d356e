import { getPublicKeyAsync, signAsync } from '@noble/ed25519';
import { randomBytes, toBase64Url, toUtf8 } from '../../base/bytes.ts';
import type { JsonObject } from '../../base/json.ts';
import type { Examination } from '../examination.ts';
import { decodeJsonObject } from '../input/decode.ts';
import { didKeyOf } from './did-key.ts';
import { type CurveJwk, jwkOf, keyFromJwk, keyFromMultikey, type PublicKey } from './public-key.ts';
import { thumbprintOf } from './thumbprint.ts';

export type HolderAlgorithm = 'EdDSA' | 'ES256';

/** A key that one credential is bound to, and with which its holder proves that it is theirs. */
export interface HolderKey {
  algorithm: HolderAlgorithm;
  publicJwk: CurveJwk;
  /** How the credential names the key, if it is bound by its subject's identifier. */
  subject?: HolderDid;
  /** Gives the signature as a JWS has it. */
  sign: (message: Uint8Array) => Promise<Uint8Array>;
}

export interface HolderDid {
  did: string;
  verificationMethod: string;
}

/** A key that a credential names as its holder's. */
export interface NamedHolder {
  thumbprint: string;
  subject?: HolderDid;
}

const loadP256 = async () => (await import('@noble/curves/nist.js')).p256;

/** For either algorithm, a private key is 32 bytes. */
export async function newHolderSecret(algorithm: HolderAlgorithm): Promise<Uint8Array> {
  return algorithm === 'ES256' ? (await loadP256()).utils.randomSecretKey() : randomBytes(32);
}

export async function holderKeyFrom(
  algorithm: HolderAlgorithm,
  secret: Uint8Array,
): Promise<HolderKey> {
  if (algorithm === 'EdDSA') {
    const publicJwk = await ownJwk('Ed25519', await getPublicKeyAsync(secret));
    return { algorithm, publicJwk, sign: (message) => signAsync(message, secret) };
  }
  const p256 = await loadP256();
  return {
    algorithm,
    publicJwk: await ownJwk('P-256', p256.getPublicKey(secret)),
    sign: (message) => Promise.resolve(p256.sign(message, secret)),
  };
}

/** A compact JWS. The header gets the key's `alg`. */
export async function signJwt(
  key: HolderKey,
  header: JsonObject,
  payload: JsonObject,
): Promise<string> {
  const signed = [{ alg: key.algorithm, ...header }, payload].map(encodeJson).join('.');
  return `${signed}.${toBase64Url(await key.sign(toUtf8(signed)))}`;
}

export function didOf({ publicJwk }: HolderKey, method: 'did:key' | 'did:jwk'): HolderDid {
  if (method === 'did:jwk') return withMethod(`did:jwk:${encodeJson(publicJwk)}`);
  const { type, bytes } = keyFromJwk(publicJwk) as PublicKey;
  return didKeyOf(bytes, type === 'P-256' ? type : 'Ed25519');
}

/** The key in its `cnf`, or else each subject that is a `did:key` or a `did:jwk`. */
export async function holdersNamedBy({
  verdict,
  details,
}: Pick<Examination, 'verdict' | 'details'>): Promise<NamedHolder[]> {
  if (details.holderKey) return [{ thumbprint: details.holderKey }];
  const named: NamedHolder[] = [];
  for (const id of verdict.subjects) {
    const [, did, method, spelling] = /^(did:(key|jwk):([\w-]+))(?:#.*)?$/.exec(id) ?? [];
    if (!did) continue;
    const jwk = method === 'jwk' ? decodeJsonObject(spelling) : await jwkOfMultikey(spelling);
    if (jwk) named.push({ thumbprint: thumbprintOf(jwk), subject: withMethod(did) });
  }
  return named;
}

function withMethod(did: string): HolderDid {
  const fragment = did.startsWith('did:jwk:') ? '0' : did.slice('did:key:'.length);
  return { did, verificationMethod: `${did}#${fragment}` };
}

async function jwkOfMultikey(text: string | undefined): Promise<JsonObject | undefined> {
  const key = keyFromMultikey(text);
  return key && jwkOf(key);
}

async function ownJwk(type: 'Ed25519' | 'P-256', point: Uint8Array): Promise<CurveJwk> {
  return (await jwkOf({ type, bytes: Uint8Array.from(point) })) as CurveJwk;
}

function encodeJson(value: JsonObject): string {
  return toBase64Url(toUtf8(JSON.stringify(value)));
}
