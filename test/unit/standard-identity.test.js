import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { test } from 'node:test';
import canonicalize from 'canonicalize';
import { examine } from '../../src/credential/examine.ts';
import { backupRows, restoreBatch } from '../../src/wallet/backup.ts';
import { preview, store } from '../../src/wallet/save.ts';
import { transaction } from '../../src/wallet/transaction.ts';
import { base64, jsonBytes } from '../support/attest.js';
import { createIssuer, issue } from '../support/issue-standard.js';
import { CAPTURE, heldOn, newWallet, put, reopen } from '../support/wallet.js';

const issuer = createIssuer();
const asValue = await issue(issuer);
const asList = { ...asValue, proof: [asValue.proof] };
const BOTH = [asValue, asList].map((form) => jsonBytes(form));

const hashOf = (form) => createHash('sha256').update(canonicalize(form)).digest('hex');
const idsIn = async (wallet) =>
  (await heldOn(wallet, 'did:example:reporter')).map(({ id }) => id).sort();

/** A wallet that holds each form under the hash of that form. */
async function walletHolding(...forms) {
  const wallet = await newWallet();
  const rows = await Promise.all(
    forms.map(async (form) => ({
      id: hashOf(form),
      entry: { copies: [base64(jsonBytes(form))], captures: [CAPTURE] },
      examination: await examine(jsonBytes(form)),
    })),
  );
  await transaction(wallet, () => store(wallet, rows, {}));
  return reopen();
}

test('a proof as a value and as a list of one make one entry', async () => {
  for (const forms of [BOTH, BOTH.toReversed()]) {
    const wallet = await newWallet();
    assert.deepEqual(await put(wallet, forms.slice(0, 1)), [1, 0, 0]);
    assert.deepEqual(await put(wallet, forms), [0, 2, 0]);
    assert.deepEqual(await idsIn(wallet), [hashOf(asValue)]);
    const cosigned = await issue(createIssuer(), asValue);
    assert.deepEqual(await put(wallet, [jsonBytes(cosigned)]), [1, 0, 0]);
  }
});

for (const [name, forms] of Object.entries({ 'the list': [asList], both: [asValue, asList] })) {
  test(`a wallet that holds ${name} under ids of their own keeps those ids, and gains no entry`, async () => {
    const wallet = await walletHolding(...forms);
    const ids = forms.map(hashOf).sort();
    assert.deepEqual(await idsIn(wallet), ids);
    assert.ok((await preview(wallet, BOTH)).every(({ held }) => held));
    assert.deepEqual(await put(wallet, BOTH), [0, 2, 0]);

    const backup = { table: 'evidence', rows: (await backupRows(wallet, 'evidence')).items };
    assert.equal((await restoreBatch(wallet, backup)).saved, 0);
    assert.deepEqual(await idsIn(wallet), ids);

    const restored = await newWallet();
    await restoreBatch(restored, backup);
    const [{ copies }, ...more] = await heldOn(restored, 'did:example:reporter');
    assert.deepEqual([copies.length, more], [2, []]);
  });
}
