// An original from which no copy can be derived must not leave by any route without a warning.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { noteCautions } from '../../options/export/cautions.ts';
import { exportAs } from '../../options/export/forms.ts';
import { examine } from '../../src/credential/examine.ts';
import { asCredential } from '../../src/credential/export.ts';
import { signedOnly } from '../../src/credential/signed-only.ts';
import { readVcalm } from '../../src/presentation/vcalm.ts';
import { candidatesAmong, candidatesFor } from '../../src/wallet/candidates.ts';
import { createSelectiveIssuer, issueBase } from '../support/issue-selective.js';
import { issueCard } from '../support/issue-sd-jwt.js';
import { createIssuer, draft, issue, V2 } from '../support/issue-standard.js';
import { decodedLayersOf } from '../support/leaks.js';
import { newWallet, put } from '../support/wallet.js';

const press = createIssuer();
const credentialSubject = { name: 'Amara' };
const encode = (json) => Buffer.from(JSON.stringify(json)).toString('base64url');
const bytesOf = (one) => Buffer.from(typeof one === 'string' ? one : JSON.stringify(one));
const held = (one) => ({ copies: [bytesOf(one)], answers: [] });

async function base(id, members) {
  const issuer = await createSelectiveIssuer('ecdsa-sd-2023', { id });
  return issueBase(issuer, draft(issuer, { credentialSubject, ...members }));
}

const token = await issueCard(press);
const [header, payload, rest] = token.split('.');
const withClaims = (claims) =>
  [header, encode({ ...JSON.parse(Buffer.from(payload, 'base64url')), ...claims }), rest].join('.');

const UNCHECKED = {
  'a base proof whose key is out of reach': await base('did:web:press.example'),
  'an SD-JWT in an envelope that is not read': {
    '@context': V2,
    type: 'EnvelopedVerifiableCredential',
    id: `data:application/dc+sd-jwt;charset=utf-8,${token}`,
  },
};
const INVALID = {
  'an altered base proof': { ...(await base()), validFrom: '2001-01-01T00:00:00Z' },
  'an expired base proof': await base(undefined, {
    validFrom: '2001-01-01T00:00:00Z',
    validUntil: '2002-01-01T00:00:00Z',
  }),
  'an SD-JWT with an altered payload': withClaims({ role: 'Editor' }),
  'an SD-JWT with an added disclosure': `${token}${encode(['salt', 'role', 'Editor'])}~`,
  'an SD-JWT none of whose disclosures fit': withClaims({ _sd: [] }),
  'an SD-JWT with an unknown hash': withClaims({ _sd_alg: 'md5' }),
};

const plain = await issue(press, draft(press, { credentialSubject: { name: 'Bohdan' } }));

for (const [name, original] of Object.entries({ ...UNCHECKED, ...INVALID })) {
  test(`${name} is left out of a presentation, and warned of in other exports`, async () => {
    const bytes = bytesOf(original);
    await assert.rejects(signedOnly(asCredential(bytes), {}), { code: 'not-presentable' });

    const { file, ...counts } = await exportAs('presentation', [[held(original), held(plain)]]);
    assert.deepEqual([counts.leftOut, counts.underivable], [1, 1]);
    assert.deepEqual(JSON.parse(await file.text()).verifiableCredential, [plain]);
    assert.doesNotMatch(decodedLayersOf(await file.text()), /Amara/);
    await assert.rejects(exportAs('presentation', [[held(original)]]), { code: 'not-presentable' });

    const cautions = { selective: 0 };
    noteCautions(cautions, await examine(bytes), {});
    assert.equal(cautions.selective, 1);
  });
}

for (const [name, original] of Object.entries(UNCHECKED)) {
  test(`${name} is counted, and not offered`, async () => {
    const wallet = await newWallet();
    assert.deepEqual(await put(wallet, [bytesOf(original)]), [1, 0, 0]);
    const query = { type: 'QueryByExample', credentialQuery: { example: {} } };
    const request = readVcalm(JSON.stringify({ query, challenge: 'c' }), 'https://news.example');
    const { identity } = await examine(bytesOf(original));
    for (const found of [
      await candidatesFor(wallet, request),
      await candidatesAmong(wallet, [identity]),
    ])
      assert.deepEqual([found.candidates, found.underivable], [[], 1]);
  });
}
