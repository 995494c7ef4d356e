import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import * as vc from '@digitalbazaar/vc';
import { coverageOf } from '../../src/presentation/covered.ts';
import { verifyPresentation } from '../../src/site/index.ts';
import { checkWithDigitalBazaar } from '../support/check-presentation.js';
import {
  createIssuer,
  documentLoaderFor,
  draft,
  envelop,
  EXAMPLES,
  issue,
  issueJwt,
  signingSuite,
  V1,
  V2,
} from '../support/issue-standard.js';

const CREDENTIALS = 'https://www.w3.org/2018/credentials#';
const [press, holder] = [createIssuer(), createIssuer()];
const audience = { challenge: 'fresh', domain: 'https://news.example' };
const drafted = (role, more) =>
  draft(press, { credentialSubject: { id: holder.id, role }, ...more });
const card = (role, more, suite = 'eddsa-rdfc-2022') =>
  issue(press, drafted(role, more), { suite });

async function present(verifiableCredential, members) {
  const unsigned = vc.createPresentation({ holder: holder.id });
  const presentation = JSON.parse(
    JSON.stringify({ ...unsigned, verifiableCredential, ...members }),
  );
  const suite = signingSuite(holder, 'eddsa-rdfc-2022');
  return vc.signPresentation({
    presentation,
    suite,
    documentLoader: documentLoaderFor(),
    ...audience,
  });
}

async function rolesIn(presentation) {
  const result = await verifyPresentation(presentation, {
    ...audience,
    requireHolderBinding: true,
  });
  assert.equal(result.verified, true, result.message);
  assert.equal(result.holder, holder.id);
  return result.claims.map(({ value }) => value);
}

test('Digital Bazaar’s eddsa-rdfc-2022 presentation passes, in the library and the command', async () => {
  const presentation = await present([await card('Editor'), await card('Reporter')]);
  assert.equal((await checkWithDigitalBazaar(presentation, audience)).verified, true);
  assert.deepEqual(await rolesIn(presentation), ['Editor', 'Reporter']);

  const flags = ['--json', '--challenge', audience.challenge, '--domain', audience.domain];
  const { status, stdout } = spawnSync(process.execPath, ['dist/cli.js', 'verify', ...flags, '-'], {
    input: JSON.stringify(presentation),
    encoding: 'utf8',
  });
  const lines = stdout.trim().split('\n');
  assert.deepEqual(
    [status, ...lines.map((line) => JSON.parse(line).status)],
    [0, 'verified', 'verified', 'verified'],
  );
});

test('it may hold any kind of standard credential, and need not name its holder', async () => {
  const vocabulary = { '@vocab': 'https://press.example/terms#' };
  const older = {
    '@context': [V1, EXAMPLES],
    validFrom: undefined,
    issuanceDate: '2024-01-01T00:00:00Z',
  };
  const olderCard = (suite) =>
    issue(press, JSON.parse(JSON.stringify(drafted(suite, older))), { suite });
  const kinds = {
    JCS: await card('JCS', {}, 'eddsa-jcs-2022'),
    JWT: envelop(issueJwt(press, drafted('JWT'))),
    inline: await card('inline', { '@context': [V2, vocabulary] }),
    cyclic: await card('cyclic', { id: holder.id }),
    Ed25519Signature2018: await olderCard('Ed25519Signature2018'),
    Ed25519Signature2020: await olderCard('Ed25519Signature2020'),
  };
  for (const [name, credential] of Object.entries(kinds))
    assert.ok((await rolesIn(await present(credential))).includes(name), name);

  const editor = await card('Editor');
  assert.deepEqual(await rolesIn(await present([editor, editor])), ['Editor']);
  assert.deepEqual(await rolesIn(await present([editor], { holder: undefined })), ['Editor']);
  const version1 = await present([kinds.Ed25519Signature2018], { '@context': [V1] });
  assert.deepEqual(await rolesIn(version1), ['Ed25519Signature2018']);
});

test('whoever relays it can neither add a credential nor hide one', async () => {
  const [shown, hidden] = [await card('Editor'), await card('Dismissed')];
  const honest = await present([shown, hidden]);
  const graphOf = (credential) => ({ '@graph': credential });

  const hiding = {
    ...honest,
    verifiableCredential: [shown],
    [`${CREDENTIALS}verifiableCredential`]: graphOf(hidden),
  };
  // Without the standard context, the list's usual name can be made to stand for nothing.
  const { DataIntegrityProof } = (await documentLoaderFor()(V2)).document['@context'];
  const adding = {
    ...honest,
    '@context': {
      type: '@type',
      DataIntegrityProof,
      VerifiablePresentation: `${CREDENTIALS}VerifiablePresentation`,
      holder: { '@id': `${CREDENTIALS}holder`, '@type': '@id' },
      verifiableCredential: '@index',
    },
    verifiableCredential: issueJwt(press, drafted('Owner')),
    [`${CREDENTIALS}verifiableCredential`]: [shown, hidden].map(graphOf),
  };

  for (const [relayed, counted] of [
    [hiding, 1],
    [adding, 0],
  ]) {
    const { reason, presentation, credentials, claims } = await verifyPresentation(
      relayed,
      audience,
    );
    assert.deepEqual(
      [presentation.checks.signature, reason, credentials.length, claims],
      ['pass', 'unsafe-context', counted, []],
    );
  }
  const swapped = { ...honest, verifiableCredential: [shown, await card('Owner')] };
  assert.equal((await verifyPresentation(swapped, audience)).reason, 'bad-signature');
});

test('a credential is not taken for a signed one whose id it shares', async () => {
  const id = 'urn:example:card';
  const [signed, twin] = [await card('Editor', { id }), await card('Owner', { id })];
  const against = (listed) =>
    coverageOf({ verifiableCredential: [listed] }, { verifiableCredential: [signed] });
  assert.deepEqual(against(signed), { credentials: [signed], isWhole: true });
  for (const other of [twin, { ...signed, issuer: holder.id }])
    assert.deepEqual(against(other), { credentials: [], isWhole: false });
});
