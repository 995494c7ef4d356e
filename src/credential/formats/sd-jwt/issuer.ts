import { type Resolution, resolveController } from '../../keys/controller.ts';
import { metadataAddressOf, resolveIssuerMetadata } from '../../keys/issuer-metadata.ts';
import { isWeak, keyFromJwk, type PublicKey } from '../../keys/public-key.ts';
import { withoutFragment } from '../../online/addresses.ts';
import type { Environment } from '../../online/environment.ts';
import type { TrustList } from '../../trust-list.ts';
import type { Problem, Signer } from '../../verdict.ts';
import { signatureOf, type Token } from '../w3c/jwt/token.ts';
import { isUrl } from '../w3c/model/model.ts';
import { BAD_SIGNATURE, checkSigner, WEAK_KEY } from '../w3c/proof/check-signer.ts';
import { type ProofResult, unchecked } from '../w3c/proof/proof-result.ts';
import type { Certified } from './certified.ts';

const NO_ISSUER: Problem = {
  reason: 'issuer-unconfirmed',
  message: 'It names no issuer, so anyone may have signed it; ask for one that does.',
};
const UNUSABLE_CERTIFICATE: Problem = {
  reason: 'unsupported-proof',
  message: 'Its certificate or the key in it cannot be read here; check it with another tool.',
};

export interface Issuer {
  /** As the credential states it. */
  id: string | undefined;
  /** As a W3C credential's issuer, it may publish a controller document at its address. */
  isW3c: boolean;
  /** The token names two issuers, so neither is asked for its keys. */
  isDisputed: boolean;
  trustLists: TrustList[];
}

export interface Signing extends ProofResult {
  /** The stated issuer, or else the DID or the certificate whose key is named. */
  id?: string;
  /** The key under which the signature holds. */
  key?: PublicKey;
  signer?: Signer;
  /** For an issuer that a certificate confirms. */
  certificate?: { list: TrustList; validUntil: string };
}

/** Checks a token's signature, and whether its key is the issuer's: by certificate, DID or metadata. */
export async function checkIssuer(
  token: Token,
  issuer: Issuer,
  environment: Environment,
): Promise<Signing> {
  environment.answers.noteIssuer(issuer.id);
  const { x5c } = token.header;
  if (x5c === undefined) return byKeyList(token, keyFromJwk(token.header.jwk), issuer, environment);

  const { checkCertificates } = await import('./certified.ts');
  const certified = await checkCertificates(x5c, issuer.id, issuer.trustLists, environment.now);
  if (!certified?.key) return { ...unchecked(UNUSABLE_CERTIFICATE), id: issuer.id };
  const { id } = issuer;
  if (id?.startsWith('did:')) return byKeyList(token, certified.key, issuer, environment);

  const signing = await byCertificate(token, certified.key, certified, id);
  if (signing.signature !== 'pass' || signing.issuer === 'pass' || id === undefined) return signing;
  // An issuer's metadata can confirm the key too. One that uses certificates need not list it there.
  const listed = await byKeyList(token, certified.key, issuer, environment);
  return listed.issuer === 'pass' ? listed : signing;
}

async function byCertificate(
  token: Token,
  key: PublicKey,
  { name, fingerprint, validUntil, standing }: Certified,
  id = fingerprint,
): Promise<Signing> {
  const signature = signatureOf(token);
  if ('reason' in signature) return { ...unchecked(signature), id };
  if (isWeak(key) || !(await signature.holdsUnder(key))) {
    const problem = isWeak(key) ? WEAK_KEY : BAD_SIGNATURE;
    return { ...unchecked(problem), signature: 'fail', id };
  }
  const signed = { signature: 'pass' as const, id, key, warnings: [] };
  if ('reason' in standing)
    return { ...signed, issuer: 'unknown', problems: [standing], signer: { name } };
  const { list } = standing;
  const signer = { name, list: list.name };
  return { ...signed, issuer: 'pass', problems: [], signer, certificate: { list, validUntil } };
}

async function byKeyList(
  token: Token,
  enclosed: PublicKey | undefined,
  issuer: Issuer,
  environment: Environment,
): Promise<Signing> {
  const kid = typeof token.header.kid === 'string' ? token.header.kid : undefined;
  const id = issuer.id ?? (kid?.startsWith('did:') ? withoutFragment(kid) : undefined);
  const signature = signatureOf(token);
  if ('reason' in signature) return { ...unchecked(signature), id };

  const controller = id?.startsWith('did:') ? withoutFragment(id) : id;
  // Such a DID has one key, whatever its issuer's software calls it.
  const keyId = /^did:(key|jwk):/.test(id ?? '') && !isUrl(kid) ? undefined : kid;
  let key: PublicKey | undefined;
  const holdsUnder = async (candidate: PublicKey): Promise<boolean> => {
    const holds = await signature.holdsUnder(candidate);
    if (holds) key = candidate;
    return holds;
  };
  const { isDisputed, isW3c } = issuer;
  const hasMetadata = controller !== undefined && !isDisputed && metadataAddressOf(controller);
  const own = hasMetadata ? await resolveAddress(controller, kid, isW3c, environment) : undefined;
  const result = await checkSigner(
    { keyId, key: enclosed, holdsUnder },
    { controller, purpose: 'assertionMethod', isDisputed, own },
    environment,
  );
  if (id === undefined)
    result.problems = result.problems.map((one) =>
      one.reason === NO_ISSUER.reason ? NO_ISSUER : one,
    );
  return Object.assign(result, { id, key });
}

async function resolveAddress(
  id: string,
  kid: string | undefined,
  isW3c: boolean,
  environment: Environment,
): Promise<Resolution> {
  const metadata = await resolveIssuerMetadata(id, kid, environment);
  if (!isW3c || metadata.versions.length > 0) return metadata;
  return resolveController(id, true, environment);
}
