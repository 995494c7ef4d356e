import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { claimsAsked } from '../../src/presentation/disclosure.ts';
import { readOpenId4Vp } from '../../src/presentation/openid4vp.ts';
import { readVcalm } from '../../src/presentation/vcalm.ts';
import { verifyPresentation } from '../../src/site/index.ts';
import { candidatesFor } from '../../src/wallet/candidates.ts';
import { createHolderKeys } from '../../src/wallet/holder-keys.ts';
import { presentToSite } from '../../src/wallet/present.ts';
import { CARD_CLAIMS, issueCard, presentWithPeer } from '../support/issue-sd-jwt.js';
import { createIssuer } from '../support/issue-standard.js';
import { newWallet, put } from '../support/wallet.js';

const guide = await readFile('docs/site-guide.md', 'utf8');
const examples = Array.from(guide.matchAll(/```js\n([^]*?)```/g), ([, code]) => code);
const [asking, checking, askingByOpenId] = examples.slice(2);

const origin = 'https://news.example';
const press = createIssuer();
const given = { challenge: 'a-fresh-challenge', acceptedIssuers: [press.id] };

/** Runs an example with these variables in scope, and gives the value of `result` afterwards. */
function run(code, variables, result) {
  const AsyncFunction = (async () => {}).constructor;
  const scope = { ...given, ...variables };
  const body = `${code.replace(/^import .*/gm, '')}\nreturn ${result};`;
  return new AsyncFunction(...Object.keys(scope), body)(...Object.values(scope));
}

/** The answer of a user who holds a press card, and shares the claims that start ticked. */
async function answerTo(query, { isBound = true, unticks = false } = {}) {
  const wallet = await newWallet();
  const [key] = await createHolderKeys(wallet, 'ES256');
  const holder = isBound ? { jwk: key.publicJwk } : undefined;
  await put(wallet, [Buffer.from(await issueCard(press, { holder }))]);
  const [{ id, disclosable, sought }] = (await candidatesFor(wallet, query, { origin })).candidates;
  const reveal = unticks ? [] : claimsAsked(disclosable, Object.values(sought), 'first');
  return (await presentToSite(wallet, { origin, query }, [{ id, reveal }])).document;
}

async function askAndCheck(user) {
  const request = (asked) => answerTo(readVcalm(JSON.stringify(asked), origin), user);
  const presentation = await run(asking, { detectWallet: () => ({ request }) }, 'presentation');
  const result = '{ verified, outlet, learnt: claims.map(({ attribute }) => attribute) }';
  return run(checking, { presentation, verifyPresentation }, result);
}

test('the site guide’s page learns a press card’s outlet and nothing else', async () => {
  const { outlet } = CARD_CLAIMS;
  assert.deepEqual(await askAndCheck(), { verified: true, outlet, learnt: ['outlet'] });
});

test('the site guide’s server refuses a card without its outlet or its holder’s proof', async () => {
  for (const user of [{ unticks: true }, { isBound: false }])
    assert.deepEqual(await askAndCheck(user), { verified: false, outlet: undefined, learnt: [] });
});

test('the site guide’s server refuses another kind of credential that has an outlet', async () => {
  const holder = createIssuer();
  const ticket = await issueCard(press, { holder, claims: { vct: 'urn:example:ticket' } });
  const binding = { holder, nonce: given.challenge, aud: origin };
  const presentation = await presentWithPeer(ticket, { outlet: true }, binding);
  assert.match(await run(checking, { presentation, verifyPresentation }, 'message'), /of a type/);
});

test('the site guide’s OpenID4VP request gets an answer that its server accepts', async () => {
  async function get({ digital: { requests } }) {
    return { data: await answerTo(readOpenId4Vp(JSON.stringify(requests[0].data), origin)) };
  }
  const presentation = await run(
    askingByOpenId,
    { navigator: { credentials: { get } } },
    'presentation',
  );
  const code = checking.replace(origin, `origin:${origin}`);
  assert.equal(await run(code, { presentation, verifyPresentation }, 'outlet'), CARD_CLAIMS.outlet);
});
