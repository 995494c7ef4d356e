import { p256, p384, p521 } from '@noble/curves/nist.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { ObjectIdentifier } from 'asn1js';
import { PublicKeyInfo } from 'pkijs';
import * as v from 'valibot';
import { type Bytes, fromBase64, toHex, toUtf8 } from '../../../base/bytes.ts';
import { type Cert, namesDomain, readPem } from '../../keys/certificates/certificate.ts';
import { checkChain, type Root } from '../../keys/certificates/chain.ts';
import { type Check, fail, none, pass, unknown, type WaczSignature } from './findings.ts';
import { checkTimeStamp, type TimeStampResult } from './time-stamp.ts';

const CURVES = new Map([
  ['1.2.840.10045.3.1.7', { name: 'P-256', ecdsa: p256 }],
  ['1.3.132.0.34', { name: 'P-384', ecdsa: p384 }],
  ['1.3.132.0.35', { name: 'P-521', ecdsa: p521 }],
]);

const RSA = '1.2.840.113549.1.1.1';
const MIN_RSA_BITS = 2048;
const MAX_STAMP_DELAY_MS = 10 * 60 * 1000;

const text = v.nullish(v.string(), '');

/** The `signedData` of WACZ Signing and Verification 0.1.0. Only `hash` is covered by the signature. */
const SignedData = v.object({
  hash: v.string(),
  signature: v.string(),
  created: text,
  publicKey: text,
  domain: text,
  domainCert: text,
  timeSignature: text,
  timestampCert: text,
});
type SignedData = v.InferOutput<typeof SignedData>;

export interface SignatureFindings {
  checks: { signature: Check; timestamp: Check; certificate: Check };
  signature?: WaczSignature;
}

export function withoutSigner(signature: Check): SignatureFindings {
  const timestamp = none('There is no timestamp.');
  return { checks: { signature, timestamp, certificate: none('There is no certificate.') } };
}

/** Checks `signedData` against the hash that was computed from the manifest, never a stated one. */
export async function checkSignature(
  signedData: unknown,
  manifestHash: string,
  roots: Root[],
): Promise<SignatureFindings> {
  const signer = readSigner(signedData);
  if (!signer) {
    return withoutSigner(fail('unreadable-signature', 'The signature or its key is unreadable.'));
  }
  const { data, key, chain } = signer;
  const spki = new Uint8Array(key.toSchema().toBER());
  const { holds, ...method } =
    key.algorithm.algorithmId === RSA
      ? await verifyRsa(data.signature, spki, manifestHash)
      : verifyEcdsa(data.signature, key, manifestHash);
  const check = judgeSignature(holds, data.hash === manifestHash);
  const stated = {
    ...method,
    keySha256: toHex(sha256(spki)),
    claimedTime: data.created || undefined,
  };
  const [leaf] = chain;
  if (!leaf) return { ...withoutSigner(check), signature: { kind: 'anonymous', ...stated } };

  const { check: timestamp, proven } = await checkTime(data, roots);
  const { list, ...certificate } = await checkDomain(data.domain, leaf, chain, roots, {
    at: proven?.time,
    isProven: timestamp.outcome === 'pass',
  });
  const stamped = proven && { time: proven.time.toISOString(), rootSha256: proven.rootSha256 };
  return {
    checks: { signature: check, timestamp, certificate },
    signature: {
      kind: 'domain',
      ...stated,
      domain: data.domain,
      list,
      certificate: {
        sha256: leaf.sha256,
        notBefore: leaf.parsed.notBefore.value.toISOString(),
        notAfter: leaf.parsed.notAfter.value.toISOString(),
      },
      timestamp: timestamp.outcome === 'pass' ? stamped : undefined,
    },
  };
}

/** Where there is a certificate, its key is the signer's, whatever `publicKey` says. */
function readSigner(
  signedData: unknown,
): { data: SignedData; key: PublicKeyInfo; chain: Cert[] } | undefined {
  try {
    const data = v.parse(SignedData, signedData);
    const chain = readPem(data.domainCert);
    const key = data.domainCert
      ? chain[0]?.parsed.subjectPublicKeyInfo
      : PublicKeyInfo.fromBER(fromBase64(data.publicKey));
    return key && { data, key, chain };
  } catch {
    return undefined;
  }
}

/** Without `holds`, the key is of a kind that is not checked. */
type Verification = { holds?: boolean } & Pick<WaczSignature, 'curve' | 'hash' | 'encoding'>;

function judgeSignature(holds: boolean | undefined, namesManifest: boolean): Check {
  if (!namesManifest) return fail('other-manifest', 'The signature is for another manifest.');
  if (holds === undefined) {
    const message = 'The archive is signed with a key that is weak or unknown to the wallet.';
    return unknown('unsupported-algorithm', message);
  }
  return holds
    ? pass('The signature covers the manifest.')
    : fail('bad-signature', 'The signature does not hold.');
}

/** PKCS #1 v1.5, as Harvard's signer made it. */
async function verifyRsa(base64: string, spki: Bytes, manifestHash: string): Promise<Verification> {
  const algorithm = { name: 'RSASSA-PKCS1-v1_5', hash: 'SHA-256' } as const;
  const key = await crypto.subtle
    .importKey('spki', spki, algorithm, false, ['verify'])
    .catch(() => undefined);
  const { modulusLength = 0 } = (key?.algorithm ?? {}) as { modulusLength?: number };
  if (!key || modulusLength < MIN_RSA_BITS) return {};
  let holds = false;
  try {
    holds = await crypto.subtle.verify(algorithm, key, fromBase64(base64), toUtf8(manifestHash));
  } catch {
    // A signature that cannot be decoded does not hold.
  }
  return { holds, hash: algorithm.hash };
}

function verifyEcdsa(base64: string, key: PublicKeyInfo, manifestHash: string): Verification {
  const parameters: unknown = key.algorithm.algorithmParams;
  const curve = parameters instanceof ObjectIdentifier && CURVES.get(parameters.getValue());
  if (!curve) return {};

  let encoding: WaczSignature['encoding'];
  let holds = false;
  try {
    const signature = fromBase64(base64);
    encoding = signature.length === curve.ecdsa.lengths.signature ? 'ieee-p1363' : 'der';
    // Signers use SHA-256 whatever the curve, and do not normalise `s`.
    holds = curve.ecdsa.verify(
      signature,
      sha256(toUtf8(manifestHash)),
      key.subjectPublicKey.valueBlock.valueHexView,
      { prehash: false, lowS: false, format: encoding === 'der' ? 'der' : 'compact' },
    );
  } catch {
    // A signature that cannot be decoded does not hold.
  }
  return { holds, curve: curve.name, hash: 'SHA-256', encoding };
}

async function checkTime(data: SignedData, roots: Root[]): Promise<TimeStampResult> {
  const { signature, timeSignature: response, timestampCert: pem } = data;
  if (!response) return { check: unknown('no-timestamp', 'The signature has no timestamp.') };
  // What is stamped is the signature's base64 text, not its bytes.
  const result = await checkTimeStamp(toUtf8(signature), { response, pem, roots });
  if (!result.proven || isPrompt(data.created, result.proven.time)) return result;
  const message =
    'The archive does not state a signing time within ten minutes of its timestamp, as it must.';
  return { ...result, check: fail('late-timestamp', message) };
}

/** Signers write UTC, and some leave out the zone. */
function isPrompt(created: string, stamped: Date): boolean {
  const time = Date.parse(/T[\d:.]+$/.test(created) ? `${created}Z` : created);
  return Math.abs(time - stamped.getTime()) <= MAX_STAMP_DELAY_MS;
}

async function checkDomain(
  domain: string,
  leaf: Cert,
  offered: Cert[],
  roots: Root[],
  { at, isProven }: { at?: Date; isProven: boolean },
): Promise<Check & { list?: string }> {
  if (!namesDomain(leaf, domain)) {
    return fail('wrong-domain', 'The certificate is not for the domain that the archive names.');
  }
  const chain = await checkChain(leaf, { offered, roots, purpose: 'domain', at });
  if ('problem' in chain) return chain.problem;
  if (!isProven) {
    return unknown(
      'unproven-time',
      'Without a proven time, the key may have been used after its certificate had run out.',
    );
  }
  return { ...pass(`At that time the key was certified for ${domain}.`), list: chain.root.list };
}
