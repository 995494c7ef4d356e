// An OpenID4VCI issuer on loopback. @openid4vc makes its offers and judges each request, and
// @sd-jwt/sd-jwt-vc and Digital Bazaar's suites sign, so none of the wallet's code answers itself.
import { createHash, createPublicKey, ECDH, randomBytes, randomUUID, verify } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { Oauth2AuthorizationServer, Oauth2ServerErrorResponseError } from '@openid4vc/oauth2';
import { Openid4vciIssuer } from '@openid4vc/openid4vci';
import { setGlobalConfig } from '@openid4vc/utils';
import { SDJwtVcInstance } from '@sd-jwt/sd-jwt-vc';
import { base58btc } from 'multiformats/bases/base58';
import { createIssuer, draft, issue, issueJwt, V1, V2 } from './issue-standard.js';
import { serve } from './server.js';

setGlobalConfig({ allowInsecureUrls: true });

export const PRE_AUTHORIZED = 'urn:ietf:params:oauth:grant-type:pre-authorized_code';
export const VCT = 'https://press.example/press-card';
export const CLAIMS = { name: 'Imani Okafor', birthdate: '1988-04-02', outlet: 'Harbour Gazette' };

const TYPES = ['VerifiableCredential', 'PressCard'];
const DEFINITIONS = {
  'dc+sd-jwt': { vct: VCT },
  jwt_vc_json: { credential_definition: { type: TYPES } },
  ldp_vc: { credential_definition: { '@context': [V2], type: TYPES } },
};

const digest = (data) => createHash('sha256').update(data).digest();
const fromBase64Url = (encoded) => Buffer.from(encoded, 'base64url');
const refusal = (error) => new Oauth2ServerErrorResponseError({ error });

function jwkOfDid(didUrl) {
  const [, method, spelling] = didUrl.split(/[:#]/);
  if (method === 'jwk') return JSON.parse(fromBase64Url(spelling));
  const bytes = Buffer.from(base58btc.decode(spelling));
  const key = bytes.subarray(2);
  if (bytes[0] === 0xed) return { kty: 'OKP', crv: 'Ed25519', x: key.toString('base64url') };
  const point = ECDH.convertKey(key, 'prime256v1', null, null, 'uncompressed');
  const [x, y] = [point.subarray(1, 33), point.subarray(33)].map((half) =>
    half.toString('base64url'),
  );
  return { kty: 'EC', crv: 'P-256', x, y };
}

const callbacks = {
  hash: digest,
  generateRandom: randomBytes,
  verifyJwt({ publicJwk, didUrl, alg }, { compact }) {
    const signerJwk = publicJwk ?? jwkOfDid(didUrl);
    const key = {
      key: createPublicKey({ key: signerJwk, format: 'jwk' }),
      dsaEncoding: 'ieee-p1363',
    };
    const [header, payload, signature] = compact.split('.');
    const signed = Buffer.from(`${header}.${payload}`);
    const hash = alg === 'ES256' ? 'sha256' : null;
    return { verified: verify(hash, signed, key, fromBase64Url(signature)), signerJwk };
  },
};

/** A press card in `format` for `holder`, which has a `jwk` and perhaps a `did`. */
export function signPressCard(signer, format, holder, claims = CLAIMS) {
  if (format === 'dc+sd-jwt') {
    const peer = new SDJwtVcInstance({
      signAlg: signer.alg,
      signer: (data) => signer.sign(Buffer.from(data)).toString('base64url'),
      hashAlg: 'sha-256',
      hasher: (data) => digest(typeof data === 'string' ? data : Buffer.from(data)),
      saltGenerator: () => randomBytes(16).toString('base64url'),
    });
    const iat = Math.floor(Date.now() / 1000) - 60;
    return peer.issue(
      { iss: signer.id, vct: VCT, iat, ...(holder && { cnf: { jwk: holder.jwk } }), ...claims },
      { _sd: Object.keys(claims) },
      { header: { kid: signer.keyId } },
    );
  }
  const id =
    holder &&
    (holder.did ?? `did:jwk:${Buffer.from(JSON.stringify(holder.jwk)).toString('base64url')}`);
  if (format === 'ldp_vc')
    return issue(signer, draft(signer, { credentialSubject: { ...(id && { id }), ...claims } }), {
      suite: signer.type === 'Ed25519' ? 'eddsa-rdfc-2022' : 'ecdsa-rdfc-2019',
    });
  const vc = { '@context': [V1], type: TYPES, credentialSubject: claims };
  return issueJwt(signer, {
    iss: signer.id,
    sub: id,
    nbf: 1704067200,
    jti: `urn:uuid:${randomUUID()}`,
    vc,
  });
}

/**
 * Starts an issuer of press cards, with a configuration named after each format. `offer()` gives a
 * link. `settings` may be changed while it runs, and so may `routes`, `metadata` and `serverMetadata`.
 * `issued` lists each credential, and `bodies` what was posted to each path.
 *
 * - `algorithms`, `bindings`: what it takes in a proof. With `bindings: null` it binds to no key.
 * - `batchSize`, `path` (of its identifier), `signer` (from `createIssuer`).
 * - `pushed`: it requires PAR. `scopes: false`: it must be asked by `authorization_details`.
 * - `identifiers`: the `credential_identifiers` that its tokens name for each configuration.
 * - `deferrals`: how often it puts a credential off. `staleNonces`: how many nonces it disowns.
 * - `namedClients`: it refuses a token request without a `client_id`.
 * - `sign(format, holder, index)` replaces its signing. `beforeIssuing()` is awaited first.
 */
export async function startIssuer(settings = {}) {
  const { algorithms = ['ES256', 'EdDSA'], bindings = ['jwk', 'did:key', 'did:jwk'] } = settings;
  const {
    batchSize,
    path = '',
    pushed,
    scopes = true,
    signer = createIssuer({ type: 'P-256' }),
  } = settings;
  const server = await serve({});
  const { origin, routes } = server;
  const id = origin + path;
  const peer = new Openid4vciIssuer({ callbacks });
  const oauth = new Oauth2AuthorizationServer({ callbacks });

  const configuration = (format) => ({
    format,
    ...DEFINITIONS[format],
    ...(scopes && { scope: format }),
    credential_metadata: { display: [{ name: 'Press card', locale: 'en' }] },
    ...(bindings && {
      cryptographic_binding_methods_supported: bindings,
      proof_types_supported: { jwt: { proof_signing_alg_values_supported: algorithms } },
    }),
  });
  const metadata = peer.createCredentialIssuerMetadata({
    credential_issuer: id,
    credential_endpoint: `${origin}/credential`,
    nonce_endpoint: `${origin}/nonce`,
    deferred_credential_endpoint: `${origin}/deferred`,
    ...(batchSize && { batch_credential_issuance: { batch_size: batchSize } }),
    display: [{ name: 'Harbour Press Council', locale: 'en' }],
    credential_configurations_supported: Object.fromEntries(
      Object.keys(DEFINITIONS).map((format) => [format, configuration(format)]),
    ),
  });
  const serverMetadata = oauth.createAuthorizationServerMetadata({
    issuer: id,
    token_endpoint: `${origin}/token`,
    authorization_endpoint: `${origin}/authorize`,
    code_challenge_methods_supported: ['S256'],
    authorization_response_iss_parameter_supported: true,
    ...(pushed && {
      pushed_authorization_request_endpoint: `${origin}/par`,
      require_pushed_authorization_requests: true,
    }),
  });
  const issuerMetadata = {
    originalDraftVersion: 'V1',
    credentialIssuer: metadata,
    authorizationServers: [serverMetadata],
    knownCredentialConfigurations: peer.getKnownCredentialConfigurationsSupported(metadata),
  };

  const [issued, bodies] = [[], {}];
  const [grants, pushes, tokens, transactions] = [new Map(), new Map(), new Map(), new Map()];
  let nonce;

  const remember = (map, value, key = randomUUID()) => (map.set(key, value), key);

  function endpoint(path, answer) {
    bodies[path] = [];
    routes[path] = async (request) => {
      const [headers, posted] = [new Headers(request.headers), await text(request)];
      const isJson = headers.get('content-type') === 'application/json';
      const body = isJson ? JSON.parse(posted) : Object.fromEntries(new URLSearchParams(posted));
      bodies[path].push(body);
      if (request.method !== 'POST') return { status: 405, body: '' };
      try {
        return await answer(body, { headers, method: 'POST', url: origin + path });
      } catch (error) {
        if (!(error instanceof Oauth2ServerErrorResponseError)) throw error;
        const status = error.errorResponse.error === 'invalid_token' ? 401 : 400;
        return { status, json: error.errorResponse };
      }
    };
  }

  function grantOf({ headers }) {
    const grant = tokens.get(headers.get('authorization')?.replace(/^Bearer /, ''));
    if (!grant) throw refusal('invalid_token');
    return grant;
  }

  async function holdersIn(proofs, { clientId }) {
    if (!bindings) return [undefined];
    if (!proofs?.jwt || proofs.jwt.length > (batchSize ?? 1)) throw refusal('invalid_proof');
    if (settings.staleNonces-- > 0) throw refusal('invalid_nonce');
    return Promise.all(
      proofs.jwt.map(async (jwt) => {
        const options = { issuerMetadata, jwt, expectedNonce: nonce, clientId };
        const { header, payload, signer } = await peer.verifyCredentialRequestJwtProof(options);
        const did = signer.didUrl?.split('#')[0];
        const binding = did?.split(':', 2).join(':') ?? 'jwk';
        const isListed = algorithms.includes(header.alg) && bindings.includes(binding);
        if (!isListed || payload.iss !== clientId) throw refusal('invalid_proof');
        return { jwk: signer.publicJwk, did };
      }),
    );
  }

  async function outcomeOf(work, transactionId) {
    if (settings.deferrals-- > 0)
      return { transactionId: remember(transactions, work, transactionId), interval: 5 };
    await settings.beforeIssuing?.();
    transactions.delete(transactionId);
    const { sign = (format, holder) => signPressCard(signer, format, holder) } = settings;
    const made = await Promise.all(work.holders.map((one, index) => sign(work.format, one, index)));
    issued.push(...made);
    return { credentials: made.map((credential) => ({ credential })) };
  }

  routes[`/.well-known/openid-credential-issuer${path}`] = { json: metadata };
  routes[`/.well-known/oauth-authorization-server${path}`] = { json: serverMetadata };

  endpoint('/par', async (authorizationRequest, request) => {
    const parsed = await oauth.parsePushedAuthorizationRequest({ authorizationRequest, request });
    const requestUri = remember(
      pushes,
      parsed.authorizationRequest,
      `urn:ietf:params:oauth:request_uri:${randomUUID()}`,
    );
    const response = oauth.createPushedAuthorizationResponse({ requestUri, expiresInSeconds: 60 });
    return { status: 201, json: response.pushedAuthorizationResponse };
  });

  // The user signs in by following this page's one link.
  routes['/authorize'] = ({ url }) => {
    const query = Object.fromEntries(new URL(url, origin).searchParams);
    const asked = pushed ? pushes.get(query.request_uri) : query;
    if (asked?.response_type !== 'code' || !asked.code_challenge)
      return { status: 400, body: 'Bad request' };
    const { authorization_details: details } = asked;
    const formats =
      asked.scope?.split(' ') ??
      (typeof details === 'string' ? JSON.parse(details) : details).map(
        (one) => one.credential_configuration_id,
      );
    const answer = { code: remember(grants, { formats, asked }), state: asked.state, iss: id };
    const location = `${asked.redirect_uri}?${new URLSearchParams(answer)}`;
    routes['/signed-in'] = { status: 302, headers: { location }, body: '' };
    return '<!doctype html><title>Sign in</title><a href="/signed-in">Sign in as Imani</a>';
  };

  endpoint('/token', async (body, request) => {
    const parsed = oauth.parseAccessTokenRequest({ accessTokenRequest: body, request });
    if (settings.namedClients && !body.client_id) throw refusal('invalid_client');
    const code = body['pre-authorized_code'] ?? body.code ?? body.refresh_token;
    const grant = grants.get(code);
    if (!grant) throw refusal('invalid_grant');
    const given = { ...parsed, request, authorizationServerMetadata: serverMetadata };
    if (body.grant_type === PRE_AUTHORIZED) {
      await oauth.verifyPreAuthorizedCodeAccessTokenRequest({
        ...given,
        expectedPreAuthorizedCode: code,
        expectedTxCode: grant.txCode,
      });
    } else if (body.grant_type === 'authorization_code') {
      const { code_challenge, code_challenge_method, redirect_uri, client_id } = grant.asked;
      if (body.redirect_uri !== redirect_uri || body.client_id !== client_id)
        throw refusal('invalid_grant');
      await oauth.verifyAuthorizationCodeAccessTokenRequest({
        ...given,
        expectedCode: code,
        pkce: {
          codeChallenge: code_challenge,
          codeChallengeMethod: code_challenge_method,
          codeVerifier: parsed.pkceCodeVerifier,
        },
      });
    }
    grants.delete(code);
    const details = grant.formats.map((format) => ({
      type: 'openid_credential',
      credential_configuration_id: format,
      credential_identifiers: settings.identifiers?.map((name) => `${format}/${name}`),
    }));
    const json = {
      access_token: remember(tokens, { ...grant, clientId: body.client_id }),
      token_type: 'Bearer',
      refresh_token: remember(grants, grant),
      ...(settings.identifiers && { authorization_details: details }),
    };
    return { json };
  });

  endpoint('/nonce', () => ({
    json: peer.createNonceResponse({ cNonce: (nonce = randomUUID()) }),
  }));

  endpoint('/credential', async (body, request) => {
    const grant = grantOf(request);
    const credentialRequest = peer.parseCredentialRequest({
      issuerMetadata,
      credentialRequest: body,
    });
    const { credentialConfigurationId, credentialIdentifier, proofs } = credentialRequest;
    const format = settings.identifiers
      ? credentialIdentifier?.split('/')[0]
      : credentialConfigurationId;
    if (!grant.formats.includes(format)) throw refusal('invalid_credential_request');
    const outcome = await outcomeOf({ format, holders: await holdersIn(proofs, grant) });
    const { credentialResponse } = await peer.createCredentialResponse({
      credentialRequest,
      ...outcome,
    });
    return { status: outcome.credentials ? 200 : 202, json: credentialResponse };
  });

  endpoint('/deferred', async (deferredCredentialRequest, request) => {
    grantOf(request);
    const parsed = peer.parseDeferredCredentialRequest({
      issuerMetadata,
      deferredCredentialRequest,
    });
    const { transaction_id } = parsed.deferredCredentialRequest;
    if (!transactions.has(transaction_id)) throw refusal('invalid_transaction_id');
    const outcome = await outcomeOf(transactions.get(transaction_id), transaction_id);
    const { deferredCredentialResponse } = await peer.createDeferredCredentialResponse(outcome);
    return { status: outcome.credentials ? 200 : 202, json: deferredCredentialResponse };
  });

  /** A link that offers `formats`: for a pre-authorised code, perhaps with `txCode`, or to `signIn`. */
  async function offer({ formats = ['dc+sd-jwt'], txCode, signIn, byReference } = {}) {
    const ready = {
      'pre-authorized_code': remember(grants, { formats, txCode }),
      ...(txCode && {
        tx_code: { length: txCode.length, description: 'We sent it to your phone.' },
      }),
    };
    const offerPath = `/offers/${randomUUID()}`;
    const { credentialOffer, credentialOfferObject } = await peer.createCredentialOffer({
      issuerMetadata,
      credentialConfigurationIds: formats,
      grants: signIn
        ? { authorization_code: { issuer_state: 'desk-7' } }
        : { [PRE_AUTHORIZED]: ready },
      credentialOfferUri: byReference ? origin + offerPath : undefined,
    });
    routes[offerPath] = { json: credentialOfferObject };
    return credentialOffer;
  }

  const expireTokens = () => tokens.clear();
  return {
    ...server,
    id,
    signer,
    settings,
    metadata,
    serverMetadata,
    issued,
    bodies,
    offer,
    expireTokens,
  };
}

/** Signs in as a browser would, and gives the address at which that ends. */
export async function signInAt(address) {
  const page = await fetch(address);
  if (!page.ok) throw new Error(`The sign-in page answered ${page.status}`);
  const answer = await fetch(new URL('/signed-in', address), { redirect: 'manual' });
  return answer.headers.get('location');
}
