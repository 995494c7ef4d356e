// Checks a request's signature with the key in its certificate, or with one that its DID lists.
import { compactVerify, importX509 } from 'jose';
import { fromBase64, toBase64, toUtf8 } from '../../base/bytes.ts';
import { resolveController } from '../../credential/keys/controller.ts';
import { JWS_ALGORITHMS, verifyJws } from '../../credential/keys/jws.ts';
import { isWeak } from '../../credential/keys/public-key.ts';
import { decodeBase64 } from '../../credential/input/decode.ts';
import type { Answer } from '../../credential/examination.ts';
import { addressOf } from '../../credential/online/addresses.ts';
import { environmentOf } from '../../credential/online/environment.ts';
import { request, type RequestOptions } from '../request.ts';
import { VerifierError } from './fault.ts';
import { MAX_REQUEST_BYTES, type RequestObject } from './request-object.ts';
import type { RequestSigner } from './verifier.ts';

type Signed = NonNullable<RequestObject['signed']>;

export interface Resolving {
  now: Date;
  /** Absent when nobody may be asked. */
  online?: Pick<RequestOptions, 'fetch' | 'ledBy'>;
}

/** Those that can be checked with a certificate and with a DID alike. */
export const SIGNING_ALGORITHMS = [...JWS_ALGORITHMS.keys()].filter((alg) => alg !== 'ES256K');

/** Says nothing of who issued the certificate: see name.ts. */
export async function checkCertificateSignature({
  token,
  header: { alg = '', x5c },
}: Signed): Promise<{ certificates: string[]; dnsNames: string[] }> {
  if (!SIGNING_ALGORITHMS.includes(alg)) throw unsupportedAlgorithm();
  const { MAX_CERTIFICATES, readCertificate } =
    await import('../../credential/keys/certificates/certificate.ts');
  const chain: unknown[] = Array.isArray(x5c) ? x5c.slice(0, MAX_CERTIFICATES) : [];
  let certificates: string[], dnsNames: string[] | undefined;
  try {
    const encoded = chain.map((one) => fromBase64(String(one)));
    certificates = encoded.map(toBase64);
    dnsNames = encoded.map(readCertificate)[0]?.dnsNames;
  } catch (cause) {
    throw new VerifierError('bad-certificate', 'The request’s certificate cannot be read.', {
      cause,
    });
  }
  if (!dnsNames)
    throw new VerifierError('bad-certificate', 'The request lacks the certificate that it names.');
  const pem = `-----BEGIN CERTIFICATE-----\n${certificates[0]}\n-----END CERTIFICATE-----`;
  try {
    await compactVerify(token, await importX509(pem, alg));
  } catch (cause) {
    throw badSignature(cause);
  }
  return { certificates, dnsNames };
}

/** A DID's keys are in the verifier's own form, which has curves that jose lacks. */
export async function checkDidSignature(
  did: string,
  { token, header: { alg, kid, crit } }: Signed,
  { now, online }: Resolving,
): Promise<RequestSigner> {
  const algorithm = JWS_ALGORITHMS.get(alg);
  if (!algorithm || crit) throw unsupportedAlgorithm();
  const address = documentAddressOf(did);
  if (address && !online) return { kind: 'unchecked' };
  const answers = address && online ? [await fetchDocument(address, online, now)] : [];
  const { versions } = await resolveController(did, true, environmentOf({ now, answers }));
  const [controller] = versions;
  if (!controller || !did.startsWith('did:')) {
    throw new VerifierError(
      'did-unresolved',
      address
        ? `What ${new URL(address).host} publishes is not the verifier’s list of keys.`
        : 'The verifier’s identifier is not a did:key, did:jwk or did:web that the wallet can read.',
    );
  }

  const id = String(kid).startsWith('#') ? `${did}${kid}` : kid;
  const key = controller.described.find((method) => method.id === id)?.key;
  const hasEnded = controller.ending.some(
    (method) => method.id === id && (method.endsAt ?? Infinity) <= now.getTime(),
  );
  if (!key || hasEnded || isWeak(key)) {
    throw new VerifierError(
      'key-not-listed',
      'The request is signed with a key that the verifier does not list, or that is revoked or unsafe.',
    );
  }
  const cut = token.lastIndexOf('.');
  const signature = decodeBase64(token.slice(cut + 1));
  if (!signature || !(await verifyJws(algorithm, key, toUtf8(token.slice(0, cut)), signature)))
    throw badSignature();
  return { kind: 'did', did };
}

function documentAddressOf(did: string): string | undefined {
  return did.startsWith('did:') ? addressOf(did) : undefined;
}

async function fetchDocument(
  url: string,
  online: NonNullable<Resolving['online']>,
  now: Date,
): Promise<Answer> {
  const { ok, status, body } = await request(url, { ...online, maxBytes: MAX_REQUEST_BYTES });
  if (ok) return { name: url, url, fetchedAt: now.toISOString(), body: toBase64(body) };
  throw new VerifierError(
    'did-unresolved',
    `${new URL(url).host} did not give the verifier’s list of keys (HTTP ${status}).`,
  );
}

function unsupportedAlgorithm(): VerifierError {
  return new VerifierError(
    'unsupported-algorithm',
    'The request is signed in a way that the wallet cannot check.',
  );
}

function badSignature(cause?: unknown): VerifierError {
  return new VerifierError(
    'bad-signature',
    'The request’s signature does not hold, so it was altered or is not from the verifier that it names.',
    { cause },
  );
}
