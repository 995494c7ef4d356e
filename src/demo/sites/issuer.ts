// OpenID4VCI 1.0 with a pre-authorised code. Whoever opens the page gets a card: a real issuer
// would find out who they are first.
import type { IncomingMessage } from 'node:http';
import { json as readJson, text as readText } from 'node:stream/consumers';
import { EmbeddedJWK, type JWK, jwtVerify } from 'jose';
import * as v from 'valibot';
import { html } from '../../base/html.ts';
import { createChallenges } from '../../site/index.ts';
import { CARD_CLAIMS, CARD_TYPE, type CardSigner, COUNCIL } from '../press-card.ts';
import { layout } from './html.ts';
import { json, type Reply, type Routes } from './server.ts';

const GRANT = 'urn:ietf:params:oauth:grant-type:pre-authorized_code';
const CONFIGURATION = 'press-card';
const ALGORITHMS = ['ES256', 'EdDSA'];
const COPIES = 3;

const RequestSchema = v.object({
  credential_configuration_id: v.literal(CONFIGURATION),
  proofs: v.object({ jwt: v.pipe(v.array(v.string()), v.nonEmpty(), v.maxLength(COPIES)) }),
});

const refusal = (error: string, status = 400): Reply => ({ ...json({ error }), status });

/** The press council's routes. It is its own authorisation server. */
export function issuerRoutes(signer: CardSigner, origin: string, pressDesk: string): Routes {
  // Each of these is good once.
  const codes = createChallenges({ lifetimeMs: 24 * 3600_000 });
  const tokens = createChallenges();
  const nonces = createChallenges();

  async function issue(request: IncomingMessage): Promise<Reply> {
    const token = request.headers.authorization?.replace(/^Bearer /, '') ?? '';
    if (!tokens.redeem(token)) return refusal('invalid_token', 401);
    const asked = v.safeParse(RequestSchema, await readJson(request).catch(() => undefined));
    if (!asked.success) return refusal('invalid_credential_request');
    const reading = asked.output.proofs.jwt.map((proof) => readProof(proof, origin));
    const proofs = await Promise.all(reading).catch(() => undefined);
    if (!proofs) return refusal('invalid_proof');
    if (![...new Set(proofs.map(({ nonce }) => nonce))].every(nonces.redeem))
      return refusal('invalid_nonce');
    const cards = await Promise.all(proofs.map(({ key }) => signer.sign(key)));
    return json({ credentials: cards.map((credential) => ({ credential })) });
  }

  return {
    '/': () => page(offerLink(origin, codes.issue()), signer.issuer, pressDesk),

    '/.well-known/openid-credential-issuer': json(metadataOf(origin)),

    '/.well-known/oauth-authorization-server': json({
      issuer: origin,
      token_endpoint: `${origin}/token`,
      grant_types_supported: [GRANT],
      'pre-authorized_grant_anonymous_access_supported': true,
    }),

    async '/token'(request) {
      const form = new URLSearchParams(await readText(request));
      if (form.get('grant_type') !== GRANT) return refusal('unsupported_grant_type');
      if (!codes.redeem(form.get('pre-authorized_code') ?? '')) return refusal('invalid_grant');
      return json({ access_token: tokens.issue(), token_type: 'Bearer' });
    },

    '/nonce': () => json({ c_nonce: nonces.issue() }),

    '/credential': issue,
  };
}

/** Rejects unless the key in the proof's header signed it, for this issuer. */
async function readProof(proof: string, audience: string): Promise<{ key: JWK; nonce: string }> {
  const expected = { typ: 'openid4vci-proof+jwt', algorithms: ALGORITHMS, audience };
  const { protectedHeader, payload } = await jwtVerify(proof, EmbeddedJWK, expected);
  return { key: protectedHeader.jwk as JWK, nonce: v.parse(v.string(), payload.nonce) };
}

function metadataOf(origin: string): object {
  return {
    credential_issuer: origin,
    credential_endpoint: `${origin}/credential`,
    nonce_endpoint: `${origin}/nonce`,
    batch_credential_issuance: { batch_size: COPIES },
    display: [{ name: COUNCIL }],
    credential_configurations_supported: {
      [CONFIGURATION]: {
        format: 'dc+sd-jwt',
        vct: CARD_TYPE,
        cryptographic_binding_methods_supported: ['jwk'],
        proof_types_supported: { jwt: { proof_signing_alg_values_supported: ALGORITHMS } },
        credential_metadata: { display: [{ name: 'Press card' }] },
      },
    },
  };
}

function offerLink(origin: string, code: string): string {
  const offer = {
    credential_issuer: origin,
    credential_configuration_ids: [CONFIGURATION],
    grants: { [GRANT]: { 'pre-authorized_code': code } },
  };
  return `openid-credential-offer://?credential_offer=${encodeURIComponent(JSON.stringify(offer))}`;
}

function page(offer: string, issuer: string, pressDesk: string): Reply {
  return layout({
    site: COUNCIL,
    theme: 'council',
    steps: html`<ol>
      <li>Click the wallet’s toolbar button, then <b>See offer</b>.</li>
      <li>Choose <b>Continue</b>, then <b>Accept offer</b>.</li>
      <li>
        The wallet does not know our key yet. Click <b>Unknown signer</b> to name it, and then
        <b>Save</b> the card.
      </li>
      <li>
        Come back to this tab, and go to <a href="${pressDesk}">the newsroom’s press desk</a>.
      </li>
    </ol>`,
    content: html`<p class="kicker">Accreditation</p>
      <h1>Your press card is ready</h1>
      <p class="lead">Each time that you show it, you choose which of its claims leave.</p>
      <section class="card">
        <h2>Press card</h2>
        <dl>
          ${CARD_CLAIMS.map(
            ({ label, value }) =>
              html`<dt>${label}</dt>
                <dd>${value}</dd>`,
          )}
          <dt>Our key</dt>
          <dd><code>${issuer}</code></dd>
        </dl>
      </section>
      <section class="card">
        <h2>Collect it with your wallet</h2>
        <p>
          The wallet’s toolbar button finds <a href="${offer}">this link to our offer</a>. Clicking
          the link does not open the wallet, which stays hidden from sites. An offer works once, so
          reload this page if you need another.
        </p>
      </section>`,
  });
}
