import { BitString, Integer, OctetString, type Sequence, Utf8String } from 'asn1js';
import {
  AttributeTypeAndValue,
  AuthorityKeyIdentifier,
  BasicConstraints,
  Certificate,
  Extension,
  ExtKeyUsage,
} from 'pkijs';
import { type Bytes, toBase64 } from '../base/bytes.ts';
import type { SampleSigner } from './content-credentials.ts';

const DAY_MS = 86_400_000;
const VALID_DAYS = 3650;
const OID = {
  commonName: '2.5.4.3',
  keyUsage: '2.5.29.15',
  basicConstraints: '2.5.29.19',
  authorityKeyIdentifier: '2.5.29.35',
  extendedKeyUsage: '2.5.29.37',
  emailProtection: '1.3.6.1.5.5.7.3.4',
};
const DIGITAL_SIGNATURE = Uint8Array.of(0x80);

const makeKeys = (): Promise<CryptoKeyPair> =>
  crypto.subtle.generateKey({ name: 'ECDSA', namedCurve: 'P-256' }, false, ['sign', 'verify']);

const commonName = (value: string): AttributeTypeAndValue =>
  new AttributeTypeAndValue({ type: OID.commonName, value: new Utf8String({ value }) });

const extension = (extnID: string, value: Sequence | BitString): Extension =>
  new Extension({ extnID, extnValue: value.toBER() });

/** A signer with a certificate, also given as PEM. Neither its key nor its authority's can be exported. */
export async function makeCertifiedSigner(name: string): Promise<SampleSigner & { pem: string }> {
  const [authority, own] = await Promise.all([makeKeys(), makeKeys()]);
  const keyIdentifier = new OctetString({ valueHex: crypto.getRandomValues(new Uint8Array(20)) });
  const certificate = new Certificate({
    version: 2,
    serialNumber: new Integer({ value: 1 }),
    extensions: [
      extension(OID.basicConstraints, new BasicConstraints({ cA: false }).toSchema()),
      extension(OID.keyUsage, new BitString({ valueHex: DIGITAL_SIGNATURE, unusedBits: 7 })),
      extension(
        OID.extendedKeyUsage,
        new ExtKeyUsage({ keyPurposes: [OID.emailProtection] }).toSchema(),
      ),
      extension(
        OID.authorityKeyIdentifier,
        new AuthorityKeyIdentifier({ keyIdentifier }).toSchema(),
      ),
    ],
  });
  certificate.issuer.typesAndValues.push(commonName('Example Authority'));
  certificate.subject.typesAndValues.push(commonName(name));
  // Whole seconds, since a certificate's dates may have no fraction.
  const today = Math.floor(Date.now() / DAY_MS) * DAY_MS;
  certificate.notBefore.value = new Date(today - DAY_MS);
  certificate.notAfter.value = new Date(today + VALID_DAYS * DAY_MS);
  await certificate.subjectPublicKeyInfo.importKey(own.publicKey);
  await certificate.sign(authority.privateKey, 'SHA-256');

  const bytes = new Uint8Array(certificate.toSchema().toBER());
  const lines = toBase64(bytes).match(/.{1,64}/g) ?? [];
  return {
    chain: [bytes],
    pem: ['-----BEGIN CERTIFICATE-----', ...lines, '-----END CERTIFICATE-----\n'].join('\n'),
    sign: async (message) =>
      new Uint8Array(
        await crypto.subtle.sign(
          { name: 'ECDSA', hash: 'SHA-256' },
          own.privateKey,
          message as Bytes,
        ),
      ),
  };
}
