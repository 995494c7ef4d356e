// A verifier on loopback. Its requests are made, and its answers read, by @openid4vc/openid4vp,
// dcql, @sd-jwt/sd-jwt-vc, jose and Digital Bazaar's suites, and by none of the wallet's code.
import assert from 'node:assert/strict';
import { createHash, createPublicKey, randomBytes, sign } from 'node:crypto';
import { text } from 'node:stream/consumers';
import {
  createOpenid4vpAuthorizationRequest,
  parseOpenid4vpAuthorizationResponse,
} from '@openid4vc/openid4vp';
import { setGlobalConfig } from '@openid4vc/utils';
import { DcqlPresentationResult, DcqlQuery } from 'dcql';
import * as jose from 'jose';
import { base58btc } from 'multiformats/bases/base58';
import { checkWithDigitalBazaar } from './check-presentation.js';
import { PRESS_CARD, peerVerifier } from './issue-sd-jwt.js';
import { createIssuer } from './issue-standard.js';
import { certify, KEY_USAGE, pem } from './pki.js';
import { serve } from './server.js';

setGlobalConfig({ allowInsecureUrls: true });

const ALWAYS = { from: '2020-01-01', until: '2099-01-01' };
const SPKI_HEADS = {
  Ed25519: '302a300506032b6570032100',
  'P-256': '3039301306072a8648ce3d020106082a8648ce3d030107032200',
};
const random = () => randomBytes(16).toString('base64url');

export const OUTLET_QUERY = {
  id: 'card',
  format: 'dc+sd-jwt',
  meta: { vct_values: [PRESS_CARD] },
  claims: [{ path: ['outlet'] }],
};

export function createAuthority(name = 'Press Council') {
  const root = certify({ name, isAuthority: true, keyUsage: KEY_USAGE.certificates, ...ALWAYS });
  return { ...root, pem: pem([root]) };
}

/** A verifier known by a certificate, which is self-signed without an `authority`. */
export function certifiedClient(prefix, { dnsName = 'localhost', authority, ...more } = {}) {
  const subject = { name: 'Harbour Newsroom', dnsNames: [dnsName], ...ALWAYS, ...more };
  const { bytes, keys } = certify(subject, authority);
  const hash = createHash('sha256').update(bytes).digest('base64url');
  const key = { key: keys.privateKey, dsaEncoding: 'ieee-p1363' };
  return {
    id: `${prefix}:${prefix === 'x509_hash' ? hash : dnsName}`,
    signer: { method: 'x5c', alg: 'ES256', x5c: [bytes.toString('base64')] },
    sign: (data) => sign('sha256', data, key),
    pem: pem([{ bytes }]),
  };
}

/** A verifier known by a DID. Takes the options of `createIssuer`. */
export function didClient(options) {
  const { id, alg, keyId, ...party } = createIssuer(options);
  const signer = { method: 'did', alg, didUrl: keyId };
  return { ...party, did: id, id: `decentralized_identifier:${id}`, signer };
}

export function signToken(client, header, payload) {
  const input = [header, payload].map((part) => jose.base64url.encode(JSON.stringify(part)));
  return [...input, client.sign(Buffer.from(input.join('.'))).toString('base64url')].join('.');
}

/**
 * Starts a verifier that trusts `issuer`, until the test `t` ends. `answers` gets an entry for each
 * answer that is posted: `{ error }`, or what `judge` gives. `reply` is what it says to one.
 */
export async function startVerifier(t, issuer) {
  const server = await serve(
    { '/': '<!doctype html><title>Newsroom</title>' },
    { host: 'localhost' },
  );
  t.after(server.close);
  const { origin, routes } = server;
  const verifier = { ...server, answers: [], forms: [], reply: { json: {} }, link, digital };

  /** `client` signs it. `change` alters the parameters, and `tamper` the token before it is signed. */
  async function prepare(channel, options) {
    const { credentials = [OUTLET_QUERY], client, encrypt, metadata, change, tamper } = options;
    const { alg = 'ECDH-ES', enc, crv } = encrypt ?? {};
    const keys = encrypt && (await jose.generateKeyPair(alg, { crv }));
    const jwk = keys && {
      ...(await jose.exportJWK(keys.publicKey)),
      alg,
      use: 'enc',
      kid: random(),
    };
    const payload = {
      response_type: 'vp_token',
      nonce: random(),
      dcql_query: { credentials },
      client_metadata: {
        ...(jwk && { jwks: { keys: [jwk] } }),
        ...(enc && { encrypted_response_enc_values_supported: [enc] }),
        ...metadata,
      },
      ...channel,
      response_mode: channel.response_mode + (encrypt ? '.jwt' : ''),
      ...change,
    };
    const callbacks = {
      signJwt(_, jwt) {
        tamper?.(jwt);
        return { jwt: signToken(client, jwt.header, jwt.payload), signerJwk: {} };
      },
      async decryptJwe(jwe) {
        const { plaintext, protectedHeader } = await jose.compactDecrypt(jwe, keys.privateKey);
        const { epk, ...header } = protectedHeader;
        assert.deepEqual(header, { alg, enc: enc ?? 'A128GCM', kid: jwk.kid });
        return { decrypted: true, decryptionJwk: jwk, payload: Buffer.from(plaintext).toString() };
      },
    };
    const create = ({ requestUri, claims } = {}) =>
      createOpenid4vpAuthorizationRequest({
        authorizationRequestPayload: payload,
        callbacks,
        jar: client && {
          jwtSigner: client.signer,
          expiresInSeconds: 600,
          requestUri,
          additionalJwtPayload: claims,
        },
      });
    return { payload, callbacks, create };
  }

  /** A link. With `by` as 'get' or 'post', its request is fetched from this server. */
  async function link({ by, ...options } = {}) {
    const path = `/answers/${random()}`;
    const channel = {
      client_id: options.client?.id ?? `redirect_uri:${origin}${path}`,
      response_mode: 'direct_post',
      response_uri: origin + path,
      state: random(),
    };
    const session = await prepare(channel, options);
    routes[path] = async (request) => {
      const form = await formOf(request);
      const opened = form.response
        ? JSON.parse((await session.callbacks.decryptJwe(form.response)).payload)
        : form;
      assert.equal(opened.state, channel.state);
      const { state, ...rest } = opened;
      verifier.answers.push(rest.error ? rest : await judge(form, session, channel.client_id));
      return verifier.reply;
    };
    if (!by) return (await session.create()).authorizationRequest;

    const requestUri = `${origin}/requests/${random()}`;
    routes[new URL(requestUri).pathname] = async (request) => {
      const { wallet_nonce } = by === 'post' ? await formOf(request) : {};
      const { jar } = await session.create({ requestUri, claims: { wallet_nonce } });
      const headers = { 'content-type': 'application/oauth-authz-req+jwt' };
      return { headers, body: jar.authorizationRequestJwt };
    };
    const { authorizationRequest } = await session.create({ requestUri });
    return authorizationRequest + (by === 'post' ? '&request_uri_method=post' : '');
  }

  /** A request for the Digital Credentials API, and the means to judge its response's `data`. */
  async function digital(options = {}) {
    const { client } = options;
    const signed = client && { client_id: client.id, expected_origins: [origin] };
    const session = await prepare({ response_mode: 'dc_api', ...signed }, options);
    const { authorizationRequestObject: data } = await session.create();
    return {
      request: { protocol: `openid4vp-v1-${client ? 'signed' : 'unsigned'}`, data },
      judge: (response) => judge(response, session, `origin:${origin}`),
    };
  }

  async function formOf(request) {
    assert.equal(request.headers['content-type'], 'application/x-www-form-urlencoded');
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    verifier.forms.push(form);
    return form;
  }

  /** Throws unless the response meets the query. Gives `{ claims, holder }` by the id of each query. */
  async function judge(response, { payload, callbacks }, audience) {
    const { dcql } = await parseOpenid4vpAuthorizationResponse({
      authorizationResponse: response,
      authorizationRequestPayload: payload,
      callbacks,
      origin,
    });
    const [shown, presentations] = [{}, {}];
    for (const query of payload.dcql_query.credentials) {
      const [presented] = dcql.presentations[query.id];
      const isBound = query.require_cryptographic_holder_binding !== false;
      const binding = isBound ? { nonce: payload.nonce, audience } : undefined;
      const { claims } = (shown[query.id] = await CHECKS[query.format](presented, issuer, binding));
      const type = claims.vct ? { vct: claims.vct } : { type: claims.type };
      const described = { credential_format: query.format, cryptographic_holder_binding: isBound };
      presentations[query.id] = [{ ...described, ...type, claims }];
    }
    const dcqlQuery = DcqlQuery.parse(payload.dcql_query);
    const result = DcqlPresentationResult.fromDcqlPresentation(presentations, { dcqlQuery });
    assert.ok(result.can_be_satisfied, 'The presentations do not meet the query.');
    return shown;
  }

  return verifier;
}

async function checkSdJwt(token, issuer, binding) {
  const { payload } = await peerVerifier(issuer).verify(token, {
    keyBindingNonce: binding?.nonce,
    expectedKeyBindingAudience: binding?.audience,
  });
  return { claims: payload };
}

async function checkJwt(presented, issuer, binding) {
  let [token, holder] = [presented];
  if (binding) {
    holder = jose.decodeJwt(presented).iss;
    const { audience, nonce } = binding;
    const { payload, protectedHeader } = await jose.jwtVerify(presented, keyOf(holder), {
      audience,
    });
    assert.equal(payload.nonce, nonce);
    assert.ok(protectedHeader.kid.startsWith(`${holder}#`));
    [token] = payload.vp.verifiableCredential;
  }
  const { payload } = await jose.jwtVerify(token, keyOf(issuer.id));
  return { claims: payload.vc ?? payload, holder };
}

async function checkDataIntegrity(presentation, _, { nonce, audience }) {
  const result = await checkWithDigitalBazaar(presentation, { challenge: nonce, domain: audience });
  assert.ok(result.verified, result.error);
  return { claims: presentation.verifiableCredential[0], holder: presentation.holder };
}

const CHECKS = {
  'dc+sd-jwt': checkSdJwt,
  'vc+sd-jwt': checkSdJwt,
  jwt_vc_json: checkJwt,
  ldp_vc: checkDataIntegrity,
};

/** The key that a did:jwk or a did:key spells out. */
function keyOf(did) {
  const [, method, spelling] = did.split(':');
  if (method === 'jwk')
    return createPublicKey({ key: JSON.parse(Buffer.from(spelling, 'base64url')), format: 'jwk' });
  const bytes = base58btc.decode(spelling);
  const head = bytes[0] === 0xed ? SPKI_HEADS.Ed25519 : SPKI_HEADS['P-256'];
  const key = Buffer.concat([Buffer.from(head, 'hex'), bytes.slice(2)]);
  return createPublicKey({ key, format: 'der', type: 'spki' });
}
