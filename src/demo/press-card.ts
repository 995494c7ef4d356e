// An invented press card, as an SD-JWT VC (RFC 9901) that is signed with a fresh key on every call.
import { createHash, generateKeyPairSync } from 'node:crypto';
import { base64url, type JWK, SignJWT } from 'jose';
import { fromBase64, randomBytes, toBase64Url } from '../base/bytes.ts';
import { didKeyOf } from '../credential/keys/did-key.ts';

export const COUNCIL = 'Example Press Council';
export const CARD_TYPE = 'https://press-council.example/press-card';

const WITHHOLDABLE = [
  { attribute: 'name', label: 'Name', value: 'Your Name Here' },
  { attribute: 'birth_date', label: 'Birth date', value: '1990-01-01' },
  { attribute: 'outlet', label: 'Outlet', value: 'The Example Gazette' },
];

/** It always leaves, since the signature gives it away. */
const BODY = { attribute: 'accrediting_body', label: 'Accrediting body', value: COUNCIL };

export const CARD_CLAIMS = [...WITHHOLDABLE, BODY];

export interface CardSigner {
  issuer: string;
  /** A card that only the holder of this public key can present. */
  sign: (holder: JWK) => Promise<string>;
}

export function makeCardSigner(): CardSigner {
  const { privateKey, publicKey } = generateKeyPairSync('ed25519');
  const { x = '' } = publicKey.export({ format: 'jwk' });
  const { did, verificationMethod } = didKeyOf(fromBase64(x));
  // A whole day, since an exact time would be the same in each copy of a batch and so link them.
  const today = new Date().setUTCHours(0, 0, 0, 0) / 1000;

  async function sign(jwk: JWK): Promise<string> {
    const disclosures = WITHHOLDABLE.map(({ attribute, value }) =>
      base64url.encode(JSON.stringify([toBase64Url(randomBytes(16)), attribute, value])),
    );
    const digests = disclosures.map((one) => createHash('sha256').update(one).digest('base64url'));
    const payload = { vct: CARD_TYPE, [BODY.attribute]: BODY.value, cnf: { jwk } };
    const jwt = await new SignJWT({ ...payload, _sd: digests.sort() })
      .setProtectedHeader({ alg: 'EdDSA', typ: 'dc+sd-jwt', kid: verificationMethod })
      .setIssuer(did)
      .setIssuedAt(today)
      .setExpirationTime(today + 365 * 24 * 3600)
      .sign(privateKey);
    return [jwt, ...disclosures, ''].join('~');
  }
  return { issuer: did, sign };
}
