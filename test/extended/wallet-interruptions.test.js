// Work that takes several transactions, and a wallet that locks between two of them.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { damageRecord } from '../support/storage.js';
import { allFiles, newWallet, put, reopen } from '../support/wallet.js';
import { toBase64 } from '../../src/base/bytes.ts';
import { changeCollection } from '../../src/wallet/collections.ts';
import { listFiles } from '../../src/wallet/list.ts';
import { remove } from '../../src/wallet/remove.ts';
import { emptyOldTrash, undoRemoval } from '../../src/wallet/trash.ts';
import { archiveProject } from '../support/archive-project.js';
import { attest, fileCid, makeKey, named, namer } from '../support/attest.js';

const total = async (wallet, member = 'count') =>
  (await allFiles(wallet)).reduce((sum, file) => sum + file[member], 0);

/** A wallet that is locked as soon as it has made this many commits. */
async function lockingAfter(commits) {
  const wallet = await reopen({ onCommit: () => --commits === 0 && wallet.store.close() });
  return wallet;
}

describe('the lock does not wait for the index', () => {
  const COUNT = 2100;

  test('to be built again, which goes on afterwards', async () => {
    await put(await newWallet(), [...archiveProject(COUNT, 20)]);
    await damageRecord('records', ['files', 'rows', 1]);
    await assert.rejects(listFiles(await lockingAfter(2)), { code: 'locked' });
    assert.equal(await total(await reopen()), COUNT);
  });

  test('to take in a new key, which it does afterwards', async () => {
    const key = makeKey();
    const sealed = Array.from({ length: COUNT }, (_, index) =>
      attest(namer, { subject: fileCid(`${index % 100}`), attribute: 'a', value: index, key }),
    );
    const wallet = await newWallet();
    await put(wallet, sealed);
    assert.equal(await total(wallet, 'verified'), 0);
    await changeCollection(wallet, 'keys', [['key', { key: toBase64(key) }]]);
    await assert.rejects(listFiles(await lockingAfter(1)), { code: 'locked' });
    assert.equal(await total(await reopen(), 'verified'), COUNT);
  });
});

test('a deletion too large for one transaction', async (t) => {
  const COUNT = 5040;
  const anHourLater = { clock: () => new Date(Date.now() + 3_600_000) };
  await put(await newWallet(), [...archiveProject(COUNT, 20)]);
  const everything = { keys: (await allFiles(await reopen())).map(({ key }) => key) };

  async function interruptUndo() {
    const { token } = await remove(await reopen(), everything);
    await assert.rejects(undoRemoval(await lockingAfter(2), token), { code: 'locked' });
    assert.equal(await total(await reopen()), 5000);
    return token;
  }

  await t.test('is undone whole, though a lock came halfway', async () => {
    await assert.rejects(remove(await lockingAfter(1), everything, 'token'), { code: 'locked' });
    const wallet = await reopen();
    assert.equal(await total(wallet), COUNT - 5000);
    assert.equal((await remove(wallet, everything, 'token')).count, COUNT);
    await undoRemoval(wallet, 'token');
    assert.equal(await total(wallet), COUNT);
  });

  await t.test('keeps the rest when it is cancelled, and can be undone', async () => {
    const wallet = await reopen();
    const stopper = new AbortController();
    const watching = { signal: stopper.signal, onProgress: () => stopper.abort() };
    const { token, count, spared } = await remove(wallet, everything, 'cancelled', watching);
    assert.deepEqual([count, spared, await total(await reopen())], [5000, 40, 40]);
    await undoRemoval(wallet, token);
    assert.equal(await total(wallet), COUNT);
  });

  await t.test('drops the step in which it is cancelled', async () => {
    const wallet = await reopen();
    const stopper = new AbortController();
    const { evidence } = wallet;
    const deleteRows = evidence.delete.bind(evidence);
    evidence.delete = (ids) => deleteRows(ids).then(() => stopper.abort());
    const { count, spared } = await remove(wallet, everything, 'early', { signal: stopper.signal });
    assert.deepEqual([count, spared, await total(wallet)], [0, COUNT, COUNT]);
    assert.equal((await evidence.all()).size, COUNT);
  });

  await t.test('has its undoing finished, however late the wallet opens', async () => {
    const token = await interruptUndo();
    const wallet = await reopen(anHourLater);
    await emptyOldTrash(wallet);
    assert.equal(await total(wallet), COUNT);
    // The page that asked for it asks again on unlocking.
    await undoRemoval(wallet, token);
  });

  await t.test('has its undoing finished before the next deletion', async () => {
    await interruptUndo();
    const wallet = await reopen();
    await put(wallet, [named('Other')]);
    await remove(wallet, { keys: [`${fileCid('Other')}`] });
    assert.equal(await total(wallet), COUNT);
  });
});

test('of two deletions at once, the later is undone whole and the earlier not at all', async () => {
  const wallet = await newWallet();
  await put(wallet, [named('First'), named('Second')]);
  const [first, second] = await Promise.all(
    ['First', 'Second'].map((name) => remove(wallet, { keys: [`${fileCid(name)}`] })),
  );
  await assert.rejects(undoRemoval(wallet, first.token), { code: 'undo-expired' });
  await undoRemoval(wallet, second.token);
  assert.deepEqual(
    (await allFiles(wallet)).map(({ name }) => name),
    ['Second'],
  );
});
