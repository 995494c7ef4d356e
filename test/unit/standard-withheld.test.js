import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildPresentation } from '../../src/presentation/build.ts';
import { verifyPresentation } from '../../src/site/index.ts';
import { makeKey } from '../support/attest.js';
import { createSelectiveIssuer, deriveWithPeer, issueBase } from '../support/issue-selective.js';
import {
  createIssuer,
  draft,
  draftStatusList,
  fetchFrom,
  issue,
  statusEntry,
} from '../support/issue-standard.js';
import { expectReason, expectVerified, NOW, warningIn } from '../support/judge-standard.js';

const CODE = 'validity-not-shown';
const LIST = 'https://press.example/list';
const [ROLE, END, STATUS] = ['/credentialSubject/role', '/validUntil', '/credentialStatus'];
const issuer = await createSelectiveIssuer('ecdsa-sd-2023');
const list = await issue(issuer, draftStatusList(issuer), { suite: 'ecdsa-jcs-2019' });
const online = { fetch: fetchFrom({ [LIST]: list }) };
const members = { validUntil: '2030-01-01T00:00:00Z', credentialStatus: statusEntry(LIST, 1) };
const base = await issueBase(issuer, draft(issuer, members));

const warningOn = async (credential) => warningIn(await expectVerified(credential, online), CODE);

test('an expired credential whose holder withheld its end date is warned of, in either suite', async () => {
  for (const signer of [issuer, await createSelectiveIssuer('bbs-2023')]) {
    const expired = await issueBase(signer, draft(signer, { validUntil: '2025-01-01T00:00:00Z' }));
    await expectReason(expired, 'expired');
    const copy = await deriveWithPeer(expired, [ROLE]);
    assert.match(await warningOn(copy), /no end date and no status entry.*may have withheld/);
  }
});

test('the warning names what is missing, and only on a derived copy', async () => {
  assert.match(await warningOn(await deriveWithPeer(base, [ROLE, END])), /shows no status entry\./);
  assert.match(await warningOn(await deriveWithPeer(base, [ROLE, STATUS])), /shows no end date\./);
  const whole = await deriveWithPeer(base, [ROLE, END, STATUS]);
  for (const credential of [whole, await issueBase(issuer), await issue(createIssuer())])
    assert.equal(await warningOn(credential), undefined);
});

test('neither a proof’s own end nor an informative entry stands in for what was withheld', async () => {
  const credentialStatus = statusEntry(LIST, 1, 'refresh');
  const proof = { expires: '2040-01-01T00:00:00Z' };
  const issued = await issueBase(issuer, draft(issuer, { ...members, credentialStatus }), {
    proof,
  });
  const copy = await deriveWithPeer(issued, [ROLE, STATUS]);
  assert.match(await warningOn(copy), /no end date and no status entry/);
});

test('a site is told in the message, and can refuse such a copy', async () => {
  const audience = { challenge: 'fresh', domain: 'https://news.example' };
  async function check(shown, expected) {
    const copy = await deriveWithPeer(base, shown);
    const presentation = await buildPresentation([copy], audience, { seed: makeKey(), now: NOW });
    return verifyPresentation(presentation, { ...audience, ...online, now: NOW, ...expected });
  }
  const told = await check([ROLE]);
  assert.equal(told.verified, true);
  assert.match(told.message, /may have withheld/);
  const strict = { requireValidityShown: true };
  const { verified, reason, claims } = await check([ROLE, END], strict);
  assert.deepEqual([verified, reason, claims], [false, CODE, []]);
  assert.equal((await check([ROLE, END, STATUS], strict)).verified, true);
  await assert.rejects(check([ROLE], { requireValidityShown: 'yes' }), TypeError);
});
