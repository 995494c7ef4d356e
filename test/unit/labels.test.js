import '../support/english.js';
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatBytes, isSize } from '../../src/i18n/sizes.ts';
import { claimLabel, labelOf } from '../../src/ui/evidence/claim-label.ts';
import { fileTitle } from '../../src/ui/library/file-title.ts';
import { attest, jsonBytes, makeSigner } from '../support/attest.js';
import { createIssuer, draft, issue } from '../support/issue-standard.js';
import { allFiles, newWallet, put } from '../support/wallet.js';

test('a claim has one label, on a page and beside a tick', () => {
  for (const [name, label] of [
    ['birthdate', 'Date of birth'],
    ['original_url', 'Original address'],
    ['given_name', 'Given name'],
    ['givenName', 'Given name'],
    ['take_two', 'take_two'],
    ['fileName', 'fileName'],
    ['Given name', '“Given name”'],
  ]) {
    assert.equal(labelOf(name), label);
    assert.equal(claimLabel([name]), label);
    assert.equal(claimLabel(['credentialSubject', name]), label);
  }
  assert.equal(claimLabel(['address', 'postal_code']), 'Address › Postal code');
  assert.equal(claimLabel(['validUntil']), 'Valid until');
});

test('an exact size has its unit, and only a count of bytes is a size', () => {
  assert.equal(formatBytes(14026), '14,026 bytes');
  assert.ok(isSize('file_size', 0));
  assert.ok(!isSize('file_size', 1.5) && !isSize('file_size', -1) && !isSize('page_count', 3));
});

async function titlesOf(items, trusts = []) {
  const wallet = await newWallet();
  await put(wallet, items);
  await wallet.collections.signers.put(trusts.map(([{ issuer }, trust]) => [issuer, { trust }]));
  return (await allFiles(wallet)).map(fileTitle);
}

const [desk, stranger] = [makeSigner('desk'), makeSigner('stranger')];
const says = (attribute, value, signer = desk) => attest(signer, { attribute, value });

test('a file without a name goes by its best signed description, in any order of saving', async () => {
  const worstFirst = [
    [says('sha256', 'ab'), 'Unnamed file'],
    [says('media_type', 'image/png'), 'Picture'],
    [says('original_url', 'https://me@forum.example/4127'), 'File from forum.example/4127'],
    [says('description', 'The quay'), '“The quay”'],
    [says('file_name', 'quay.png'), 'quay.png'],
  ];
  for (const [index, [, title]] of worstFirst.entries()) {
    const items = worstFirst.slice(0, index + 1).map(([item]) => item);
    assert.deepEqual(await titlesOf(items), [title]);
    assert.deepEqual(await titlesOf(items.toReversed()), [title]);
  }
});

test('a description counts as far as its signer does', async () => {
  const items = [says('caption', 'The quay'), says('description', 'A fake', stranger)];
  assert.deepEqual(await titlesOf(items, [[desk, 'trusted']]), ['“The quay”']);
  assert.deepEqual(await titlesOf(items.slice(1), [[stranger, 'distrusted']]), ['Unnamed file']);
  const { proof: _, ...unproven } = items[1].credential;
  assert.deepEqual(await titlesOf([jsonBytes(unproven)]), ['Unnamed file']);
});

test('a credential without a name goes by its type, and then by its issuer', async () => {
  const issuer = createIssuer();
  const titleOf = async (credential) => (await titlesOf([jsonBytes(await credential)]))[0];
  const card = (members) => issue(issuer, draft(issuer, members));
  const type = ['VerifiableCredential'];
  assert.equal(await titleOf(card()), 'Press card');
  assert.equal(await titleOf(card({ credentialSubject: { role: 'Editor' } })), 'Press card');
  assert.equal(await titleOf(draft(issuer)), 'Unconfirmed: Press card');
  assert.equal(
    await titleOf(card({ type, issuer: { id: issuer.id, name: 'The Council' } })),
    'Credential whose issuer calls itself “The Council”',
  );
  assert.equal(await titleOf(card({ type })), 'Untitled credential');
});
