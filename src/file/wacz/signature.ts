import { p256, p384, p521 } from '@noble/curves/nist.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { ObjectIdentifier } from 'asn1js';
import { PublicKeyInfo } from 'pkijs';
import * as v from 'valibot';
import { fromBase64, toHex, toUtf8 } from '../../base/bytes.ts';
import { type Cert, namesDomain, readPem } from '../../credential/keys/certificates/certificate.ts';
import { checkChain, type Root } from '../../credential/keys/certificates/chain.ts';
import { type Check, fail, none, pass, unknown, type WaczSignature } from './report.ts';
import { checkTimeStamp, type TimeStampResult } from './time-stamp.ts';

const CURVES = new Map([
  ['1.2.840.10045.3.1.7', { name: 'P-256', ecdsa: p256 }],
  ['1.3.132.0.34', { name: 'P-384', ecdsa: p384 }],
  ['1.3.132.0.35', { name: 'P-521', ecdsa: p521 }],
]);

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
  const { check, ...method } = checkEcdsa(data, key, manifestHash);
  const stated = {
    ...method,
    keySha256: toHex(sha256(new Uint8Array(key.toSchema().toBER()))),
    claimedTime: data.created || undefined,
  };
  const [leaf] = chain;
  if (!leaf) return { ...withoutSigner(check), signature: { kind: 'anonymous', ...stated } };

  const { check: timestamp, proven } = await checkTime(data, roots);
  const certificate = await checkDomain(data.domain, leaf, chain, roots, proven?.time);
  return {
    checks: { signature: check, timestamp, certificate },
    signature: {
      kind: 'domain',
      ...stated,
      domain: data.domain,
      certificate: {
        sha256: leaf.sha256,
        notBefore: leaf.parsed.notBefore.value.toISOString(),
        notAfter: leaf.parsed.notAfter.value.toISOString(),
      },
      timestamp: proven && { time: proven.time.toISOString(), rootSha256: proven.rootSha256 },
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

function checkEcdsa(
  data: SignedData,
  key: PublicKeyInfo,
  manifestHash: string,
): { check: Check } & Pick<WaczSignature, 'curve' | 'hash' | 'encoding'> {
  const parameters: unknown = key.algorithm.algorithmParams;
  const curve = parameters instanceof ObjectIdentifier && CURVES.get(parameters.getValue());
  if (!curve) {
    const message = 'The archive is signed with a kind of key that the wallet cannot check.';
    return { check: unknown('unsupported-algorithm', message) };
  }

  let encoding: WaczSignature['encoding'];
  let holds = false;
  try {
    const signature = fromBase64(data.signature);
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

  const method = { curve: curve.name, hash: 'SHA-256', encoding } as const;
  if (data.hash !== manifestHash) {
    return { ...method, check: fail('other-manifest', 'The signature is for another manifest.') };
  }
  const check = holds
    ? pass('The signature covers the manifest.')
    : fail('bad-signature', 'The signature does not hold.');
  return { ...method, check };
}

async function checkTime(data: SignedData, roots: Root[]): Promise<TimeStampResult> {
  const { signature, timeSignature: response, timestampCert: pem } = data;
  if (!response) return { check: unknown('no-timestamp', 'The signature has no timestamp.') };
  // What is stamped is the signature's base64 text, not its bytes.
  return checkTimeStamp(toUtf8(signature), { response, pem, roots });
}

async function checkDomain(
  domain: string,
  leaf: Cert,
  offered: Cert[],
  roots: Root[],
  at: Date | undefined,
): Promise<Check> {
  if (!namesDomain(leaf, domain)) {
    return fail('wrong-domain', 'The certificate is not for the domain that the archive names.');
  }
  const chain = await checkChain(leaf, { offered, roots, purpose: 'domain', at });
  if ('problem' in chain) return chain.problem;
  if (!at) {
    return unknown(
      'unproven-time',
      'Without a proven time, the key may have been used after its certificate had run out.',
    );
  }
  return pass(
    `At that time the key was certified for ${domain}, under ${chain.root.name}. Revocation was not checked.`,
  );
}
