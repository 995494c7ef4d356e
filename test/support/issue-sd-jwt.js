// Issues and presents SD-JWTs for tests. That is done by @sd-jwt and @owf/token-status-list, so
// that none of the verifier's own code vouches for itself.
import { createHash, createPublicKey, randomBytes, verify } from 'node:crypto';
import { createHeaderAndPayload, StatusList } from '@owf/token-status-list';
import { SDJwtInstance } from '@sd-jwt/core';
import { SDJwtVcInstance } from '@sd-jwt/sd-jwt-vc';
import { issueJwt } from './issue-standard.js';

export const PRESS_CARD = 'https://press.example/types/press-card';

export const CARD_CLAIMS = {
  given_name: 'Amara',
  family_name: 'Okonkwo',
  outlet: 'Harbour Courier',
  address: { country: 'Sweden', locality: 'Göteborg' },
  beats: ['shipping', 'climate'],
};

/** Every claim is optional, and so are the locality and each beat. */
export const CARD_FRAME = {
  _sd: Object.keys(CARD_CLAIMS),
  address: { _sd: ['locality'] },
  beats: { _sd: [0, 1] },
};

export const hasher = (data, alg) =>
  createHash(alg.replace('sha-', 'sha'))
    .update(typeof data === 'string' ? data : Buffer.from(data))
    .digest();

const signerOf = (party) => (data) => party.sign(Buffer.from(data)).toString('base64url');

function holdsUnder(jwk, data, signature) {
  const key = { key: createPublicKey({ key: jwk, format: 'jwk' }), dsaEncoding: 'ieee-p1363' };
  const hash = jwk.kty === 'OKP' ? null : 'sha256';
  return verify(hash, Buffer.from(data), key, Buffer.from(signature, 'base64url'));
}

/** Signs any payload. `issuer` is one of `createIssuer`; `frame` says what is disclosable. */
export function issueSdJwt(issuer, payload, frame, { header, hashAlg = 'sha-256' } = {}) {
  const peer = new SDJwtInstance({
    hasher,
    hashAlg,
    saltGenerator: () => randomBytes(16).toString('base64url'),
    signer: signerOf(issuer),
    signAlg: issuer.alg,
    omitTyp: true,
  });
  const typ = '@context' in payload ? 'vc+sd-jwt' : 'dc+sd-jwt';
  return peer.issue(payload, frame, { header: { typ, kid: issuer.keyId, ...header } });
}

/** An SD-JWT VC. `holder` is anything with a public `jwk`; `claims` add to the card's or replace them. */
export function issueCard(issuer, { holder, claims, frame = CARD_FRAME, ...options } = {}) {
  const cnf = holder && { cnf: { jwk: holder.jwk } };
  const payload = { iss: issuer.id, iat: 1704067200, vct: PRESS_CARD, ...cnf, ...CARD_CLAIMS };
  return issueSdJwt(issuer, JSON.parse(JSON.stringify({ ...payload, ...claims })), frame, options);
}

/** Shows the claims in `frame`. With a `holder` of `createIssuer`, binds them to a nonce and an audience. */
export function presentWithPeer(token, frame, { holder, now = new Date(), ...binding } = {}) {
  const peer = new SDJwtInstance({
    hasher,
    kbSigner: holder && signerOf(holder),
    kbSignAlg: holder?.alg,
  });
  const payload = { iat: Math.floor(now / 1000), ...binding };
  return peer.present(token, frame, holder && { kb: { payload } });
}

/** The peer's verifier for this issuer's SD-JWT VCs. It reads status lists from `lists`, by URL. */
export function peerVerifier(issuer, lists = {}) {
  return new SDJwtVcInstance({
    hasher,
    verifier: (data, signature) => holdsUnder(issuer.jwk, data, signature),
    kbVerifier: (data, signature, { cnf }) => holdsUnder(cnf.jwk, data, signature),
    statusListFetcher: async (url) => lists[url],
  });
}

/** A Status List Token for the address `url`, with one number in `statuses` for each entry. */
export function issueStatusList(issuer, url, statuses, { bits = 2, claims, header } = {}) {
  const made = createHeaderAndPayload(
    new StatusList(statuses, bits),
    { iss: issuer.id, sub: url, iat: 1704067200 },
    { alg: issuer.alg, typ: 'statuslist+jwt' },
  );
  return issueJwt(issuer, { ...made.payload, ...claims }, { ...made.header, ...header });
}
