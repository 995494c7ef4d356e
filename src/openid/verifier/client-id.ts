// OpenID4VP 1.0, section 5.9: what each kind of client id must prove, and where it may be answered.
import { sha256 } from '@noble/hashes/sha2.js';
import * as v from 'valibot';
import { fromBase64, toBase64Url } from '../../base/bytes.ts';
import { SIGNED_PREFIXES } from '../../presentation/openid4vp.ts';
import { VerifierError } from './fault.ts';
import type { RequestObject } from './request-object.ts';
import { checkCertificateSignature, checkDidSignature, type Resolving } from './signature.ts';
import type { RequestSigner, Verifier } from './verifier.ts';

export const PREFIXES = ['redirect_uri', ...SIGNED_PREFIXES] as const;

const MAX_NAME_LENGTH = 80;

const Named = v.object({ client_metadata: v.object({ client_name: v.string() }) });

export interface ClientId {
  /** With its prefix. */
  whole: string;
  prefix: (typeof PREFIXES)[number];
  name: string;
}

export function readClientId(stated: unknown): ClientId {
  const whole = typeof stated === 'string' ? stated : '';
  const prefix = PREFIXES.find((known) => whole.startsWith(`${known}:`));
  if (prefix) return { whole, prefix, name: whole.slice(prefix.length + 1) };
  throw new VerifierError(
    'unknown-client-prefix',
    whole
      ? 'The verifier identifies itself in a way that the wallet cannot check, such as by a registration or a federation.'
      : 'The request does not say who it is from.',
  );
}

/** Throws unless the request is signed as its client id demands. */
export async function authenticate(
  client: ClientId,
  { parameters, signed }: RequestObject,
  resolving: Resolving,
): Promise<Verifier> {
  const signer = await signerOf(client, signed, resolving);
  const stated = v.is(Named, parameters) ? parameters.client_metadata.client_name : '';
  // Short and on one line, so that it cannot pose as the wallet's own words.
  const statedName = stated.replace(/\s+/g, ' ').trim().slice(0, MAX_NAME_LENGTH);
  return { signer, ...(statedName && { statedName }) };
}

/**
 * An answer is bound to the client id, so it must go to that id's owner. A hash or a DID belongs to
 * the key that signed the address. An address or a domain can be claimed by anyone.
 */
export function checkResponseAddress({ prefix, name }: ClientId, address: URL): void {
  const isOwn =
    prefix === 'redirect_uri'
      ? URL.parse(name)?.href === address.href
      : prefix !== 'x509_san_dns' || name.toLowerCase() === address.hostname;
  if (isOwn) return;
  throw new VerifierError(
    'foreign-response-address',
    `The request is made in one verifier’s name, but wants its answer at another address, on ${address.host}.`,
  );
}

async function signerOf(
  { prefix, name }: ClientId,
  signed: RequestObject['signed'],
  resolving: Resolving,
): Promise<RequestSigner> {
  if (prefix === 'redirect_uri') {
    if (!signed) return { kind: 'nobody' };
    throw new VerifierError(
      'signature-unexpected',
      'The request is signed, but names its verifier only by an address, so there is no key to check it with.',
    );
  }
  if (!signed) {
    throw new VerifierError(
      'signature-missing',
      'The request names its verifier by a key or a certificate, but is not signed.',
    );
  }
  if (prefix === 'decentralized_identifier') return checkDidSignature(name, signed, resolving);

  const { certificates, dnsNames } = await checkCertificateSignature(signed);
  const dnsName = prefix === 'x509_san_dns' ? name.toLowerCase() : undefined;
  const isNamed = dnsName
    ? dnsNames.some((listed) => listed.toLowerCase() === dnsName)
    : name === toBase64Url(sha256(fromBase64(certificates[0] ?? '')));
  if (isNamed) return { kind: 'certificate', certificates, ...(dnsName && { dnsName }) };
  throw new VerifierError(
    'certificate-mismatch',
    'The request is signed with a certificate that is not for the verifier that it names.',
  );
}
