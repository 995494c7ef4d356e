import { sha256 } from '@noble/hashes/sha2.js';
import { BitString } from 'asn1js';
import { AltName, BasicConstraints, Certificate, CryptoEngine, ExtKeyUsage } from 'pkijs';
import { fromBase64, toBase64Url, toHex } from '../../../base/bytes.ts';
import type { JsonObject } from '../../../base/json.ts';

const EXTENSIONS = {
  keyUsage: '2.5.29.15',
  subjectAltName: '2.5.29.17',
  basicConstraints: '2.5.29.19',
  certificatePolicies: '2.5.29.32',
  extKeyUsage: '2.5.29.37',
};
const NAME_CONSTRAINTS = '2.5.29.30';
const COMMON_NAME = '2.5.4.3';
const DNS_NAME = 2;
const URI = 6;
const ED25519 = '1.3.101.112';

/** Bounds the work of path building. Real chains have two to four. */
export const MAX_CERTIFICATES = 12;

export const engine = new CryptoEngine({ name: 'WebCrypto', crypto });

/** An X.509 certificate, with the extensions that path validation reads. */
export interface Cert {
  parsed: Certificate;
  sha256: string;
  name: string;
  /** It has a common name, which `name` then is. */
  hasName: boolean;
  dnsNames: string[];
  uris: string[];
  isAuthority: boolean;
  /** How many authorities may stand between this one and a leaf. */
  maxPathLength: number;
  /** The first byte of the key usage bits. Absent: unrestricted. */
  keyUsage?: number;
  /** Extended key usage OIDs. Absent: not stated. */
  purposes?: string[];
  /** Whether it carries a restriction that is not applied here (RFC 5280, 4.2). */
  hasUnknownRestriction: boolean;
}

/** Throws on bytes that are no certificate, or whose restrictions cannot be read. */
export function readCertificate(der: Uint8Array<ArrayBuffer>): Cert {
  const parsed = Certificate.fromBER(der);
  const extensions = parsed.extensions ?? [];

  function extension<T>(id: string, type: abstract new () => T): T | undefined {
    const [found, repeated] = extensions.filter(({ extnID }) => extnID === id);
    if (!found) return undefined;
    const value: unknown = found.parsedValue;
    if (repeated || !(value instanceof type) || 'parsingError' in (value as object)) {
      throw new TypeError(`Extension ${id} is unreadable.`);
    }
    return value;
  }

  const constraints = extension(EXTENSIONS.basicConstraints, BasicConstraints);
  const usage = extension(EXTENSIONS.keyUsage, BitString);
  const altNames = extension(EXTENSIONS.subjectAltName, AltName)?.altNames ?? [];
  const commonName = parsed.subject.typesAndValues.find(({ type }) => type === COMMON_NAME);
  const pathLength = constraints?.pathLenConstraint;
  return {
    parsed,
    sha256: toHex(sha256(der)),
    name: commonName?.value.valueBlock.value ?? 'an unnamed certificate',
    hasName: commonName !== undefined,
    dnsNames: altNames.filter(({ type }) => type === DNS_NAME).map(({ value }) => String(value)),
    uris: altNames.filter(({ type }) => type === URI).map(({ value }) => String(value)),
    isAuthority: constraints?.cA ?? false,
    maxPathLength: typeof pathLength === 'number' ? pathLength : Infinity,
    keyUsage: usage && (usage.valueBlock.valueHexView[0] ?? 0),
    purposes: extension(EXTENSIONS.extKeyUsage, ExtKeyUsage)?.keyPurposes,
    hasUnknownRestriction: extensions.some(
      ({ extnID, critical }) =>
        extnID === NAME_CONSTRAINTS || (critical && !Object.values(EXTENSIONS).includes(extnID)),
    ),
  };
}

/** The first certificates of a PEM text, in order. Throws if one of them is unreadable. */
export function readPem(pem: string): Cert[] {
  return pem
    .split('-----BEGIN CERTIFICATE-----', MAX_CERTIFICATES + 1)
    .slice(1)
    .map((block) => readCertificate(fromBase64(block.replace(/-----.*|\s/gs, ''))));
}

/** Nothing for a kind of key that pkijs does not know. */
export function publicJwkOf({ parsed: { subjectPublicKeyInfo } }: Cert): JsonObject | undefined {
  const { algorithm, subjectPublicKey, parsedKey } = subjectPublicKeyInfo;
  if (algorithm.algorithmId === ED25519)
    return { kty: 'OKP', crv: 'Ed25519', x: toBase64Url(subjectPublicKey.valueBlock.valueHexView) };
  return parsedKey && (subjectPublicKeyInfo.toJSON() as JsonObject);
}

/** A wildcard stands for exactly one label (RFC 9525, 6.3). */
export function namesDomain({ dnsNames }: Cert, domain: string): boolean {
  if (!/^[\w-]+(\.[\w-]+)*$/.test(domain)) return false;
  const exact = domain.toLowerCase();
  const wildcard = exact.replace(/^[^.]+(?=\.)/, '*');
  return dnsNames.some((name) => [exact, wildcard].includes(name.toLowerCase()));
}
