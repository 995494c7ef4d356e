// The wallet after an update that changes the verifier, while its rows are judged again.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { allFiles, heldOn, newWallet, put, reopen } from '../support/wallet.js';
import { toBase64 } from '../../src/base/bytes.ts';
import { changeCollection } from '../../src/wallet/collections.ts';
import { tag } from '../../src/wallet/index/terms.ts';
import { describeFiles, listFiles } from '../../src/wallet/list.ts';
import { openFile } from '../../src/wallet/open-file.ts';
import { idsOfTaggedFiles } from '../../src/wallet/read.ts';
import { finishRecheck, pauseRecheck, recheckFirstOf } from '../../src/wallet/recheck.ts';
import { remove } from '../../src/wallet/remove.ts';
import { transaction } from '../../src/wallet/transaction.ts';
import { archiveProject, projectFileName } from '../support/archive-project.js';
import { attest, fileCid, makeKey, namer } from '../support/attest.js';

const keyOf = (file) => `${fileCid(`project file ${file}`)}`;
const listNow = (wallet, filter) => listFiles(wallet, { filter, limit: 1000, atOnce: true });
const outdatedIn = async (wallet) =>
  (await listNow(wallet)).items.filter(({ isOutdated }) => isOutdated);

/** Rewrites the index as version 4 had it, by a verifier that took everything for the impostor's. */
async function updated(count, options, misfile) {
  const wallet = await newWallet();
  await put(wallet, [...archiveProject(count, 20)]);
  const before = await allFiles(wallet);
  await transaction(wallet, async () => {
    for (const { key, name: text, count } of before) {
      const names = [{ signer: 'impostor', text, rank: 2, time: 0 }];
      await wallet.files.put([[key, { count, verified: count, worstStatus: 'verified', names }]]);
      const tags = [tag('signer', 'impostor')];
      await wallet.terms.put([[key, { ...(await wallet.terms.get(key)), tags }]]);
    }
    await misfile?.(wallet);
    await wallet.upkeep.put([['state', { version: 4 }]]);
  });
  return { wallet: await reopen(options), before };
}

test('the list comes at once, and shows nothing as signed until it is rechecked', async () => {
  const { wallet, before } = await updated(300);
  const { items, recheck } = await listNow(wallet);
  assert.deepEqual(recheck, { done: 0, isPaused: false });
  assert.deepEqual(
    items.map((file) => [file.key, file.unconfirmedTitle, file.count]),
    before.map((file) => [file.key, file.name, file.count]),
  );
  for (const { isOutdated, mark, signers, name, verified } of items)
    assert.deepEqual(
      [isOutdated, mark, signers, name, verified],
      [true, 'unchecked', [], undefined, 0],
    );
  assert.deepEqual((await listNow(wallet, { mark: 'signed' })).items, []);
  assert.equal((await listNow(wallet, { text: projectFileName(3) })).items[0].key, keyOf(3));

  await recheckFirstOf(wallet, [keyOf(0)]);
  assert.deepEqual((await listNow(wallet)).items.at(-1), before.at(-1));
  assert.equal((await outdatedIn(wallet)).length, 14);
  await finishRecheck(wallet);
  assert.deepEqual(await listNow(wallet), { items: before, next: undefined });
});

test('opening, saving and deleting work meanwhile, on current judgements', async () => {
  const { wallet, before } = await updated(300);
  const { summary, credentials } = await openFile(wallet, keyOf(0));
  assert.deepEqual([summary, credentials.length], [before.at(-1), 20]);
  assert.deepEqual(await describeFiles(wallet, [keyOf(1)]), [before.at(-2)]);

  await put(wallet, [attest(namer, { subject: keyOf(2), attribute: 'author', value: 'Other' })]);
  const [top] = (await listNow(wallet)).items;
  assert.deepEqual([top.key, top.verified, top.concerns[0].kind], [keyOf(2), 21, 'disputed']);
  await remove(wallet, { keys: [keyOf(3)] });
  assert.equal((await outdatedIn(wallet)).length, 11);
});

test('a request by signer is not answered from outdated tags, even in a pause', async () => {
  const { wallet, before } = await updated(300);
  await pauseRecheck(wallet, true);
  const [{ issuer }] = before[0].signers;
  assert.equal((await idsOfTaggedFiles(wallet, [tag('signer', issuer)])).length, 100);
  assert.deepEqual(await idsOfTaggedFiles(wallet, [tag('signer', 'impostor')]), []);
});

test('a credential in which the older verifier found no subject joins its file first', async () => {
  const { wallet } = await updated(300, undefined, async ({ files, terms }) => {
    const { ids, ...rest } = await terms.get(keyOf(0));
    const key = `credential:${ids[0]}`;
    await files.put([[key, { count: 1, verified: 0, worstStatus: 'unverifiable', names: [] }]]);
    await terms.put([
      [keyOf(0), { ...rest, ids: ids.slice(1) }],
      [key, { ids: ids.slice(0, 1), words: '', tags: [tag('status', 'unverifiable')] }],
    ]);
  });
  assert.equal((await heldOn(wallet, keyOf(0))).length, 20);
  assert.equal((await outdatedIn(wallet)).length, 15);
});

test('a new worker goes on where the last one stopped, unless the user paused', async () => {
  let commits = 2;
  const { wallet, before } = await updated(1300, {
    onCommit: () => --commits === 0 && wallet.store.close(),
  });
  await assert.rejects(finishRecheck(wallet), { code: 'locked' });
  let isDue = false;
  const next = await reopen({ onRecheckDue: () => (isDue = true) });
  assert.equal((await outdatedIn(next)).length, 15);
  assert.equal((await listNow(next)).recheck.done.toFixed(2), (50 / 65).toFixed(2));
  assert.ok(isDue);

  await pauseRecheck(next, true);
  const last = await reopen({ onRecheckDue: assert.fail });
  await finishRecheck(last, { heedsPause: true });
  assert.equal((await outdatedIn(last)).length, 15);
  assert.deepEqual(await allFiles(last), before);
});

test('a key outdates only files with sealed values, also if it goes during their recheck', async () => {
  const key = makeKey();
  const sealed = Array.from({ length: 300 }, (_, value) =>
    attest(namer, { subject: fileCid(`${value % 3}`), value, key }),
  );
  const wallet = await newWallet();
  await put(wallet, [...sealed, ...archiveProject(20, 20)]);
  await changeCollection(wallet, 'keys', [['key', { key: toBase64(key) }]]);
  assert.equal((await outdatedIn(wallet)).length, 3);

  const { getMany } = wallet.evidence;
  let forgetting;
  wallet.evidence.getMany = (ids) => {
    forgetting ??= changeCollection(wallet, 'keys', [['key', null]]);
    return getMany.call(wallet.evidence, ids);
  };
  await finishRecheck(wallet);
  await forgetting;
  assert.deepEqual(
    (await allFiles(wallet)).map(({ verified }) => verified),
    [20, 0, 0, 0],
  );
  assert.equal((await heldOn(wallet, fileCid('0'))).length, 100);
});
