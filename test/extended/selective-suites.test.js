import assert from 'node:assert/strict';
import { test } from 'node:test';
import { verifyPresentation } from '../../dist/lib/site.js';
import { callWorker, importCredentials } from '../support/actions.js';
import { launchFor } from '../support/browser.js';
import {
  createSelectiveIssuer,
  isAcceptedByPeer,
  issueBase,
  SELECTIVE_SUITES,
} from '../support/issue-selective.js';
import { draft } from '../support/issue-standard.js';

const SUBJECT = 'did:example:reporter';

test('the worker verifies both kinds of base proof, and derives from them', async (t) => {
  const credentialSubject = { id: SUBJECT, name: 'Amara', employer: { outlet: 'Courier' } };
  const originals = [];
  for (const suite of SELECTIVE_SUITES) {
    const issuer = await createSelectiveIssuer(suite);
    originals.push(await issueBase(issuer, draft(issuer, { credentialSubject })));
  }
  const { page, tally } = await importCredentials(await launchFor(t), originals);
  assert.match(tally, /2 saved/);
  const { items } = await callWorker(page, 'credentials', { keys: [SUBJECT] });
  assert.deepEqual(
    items.map(({ verdict }) => verdict.status),
    ['verified', 'verified'],
  );

  const audience = { challenge: 'c', domain: 'https://news.example' };
  const reveal = [['credentialSubject', 'employer', 'outlet']];
  const choices = items.map(({ id }) => ({ id, reveal }));
  const text = await callWorker(page, 'shareAsFile', { choices, audience });
  assert.equal((await verifyPresentation(text, audience)).verified, true);
  const copies = JSON.parse(text).verifiableCredential;
  assert.equal(copies.length, 2);
  for (const copy of copies) {
    assert.deepEqual(copy.credentialSubject, { id: SUBJECT, employer: { outlet: 'Courier' } });
    assert.ok(await isAcceptedByPeer(copy));
  }
});
