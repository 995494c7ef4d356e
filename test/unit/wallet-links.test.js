import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CAPTURE, newWallet, put } from '../support/wallet.js';
import { changeCollection, readCollection } from '../../src/wallet/collections.ts';
import { forgetUnusedLinks, linkFile, linkFiles, unusedLinks } from '../../src/wallet/links.ts';
import { remove } from '../../src/wallet/remove.ts';
import { undoRemoval } from '../../src/wallet/trash.ts';
import { attest, fileCid, makeSigner } from '../support/attest.js';

const cidsOf = (name) => ['raw', 'chunked', 'rechunked'].map((form) => `${fileCid(name + form)}`);
const [photo, memo, video] = ['photo', 'memo', 'video'].map(cidsOf);
const about = (subject) => attest(makeSigner('desk'), { subject });
const linked = async (wallet) => [...(await readCollection(wallet, 'links')).keys()].sort();

test('a file is linked only while a credential is held under one of its CIDs', async () => {
  const wallet = await newWallet();
  await linkFile(wallet, photo);
  assert.deepEqual(await linked(wallet), []);
  await put(wallet, [about(photo[1])]);
  await linkFile(wallet, photo.slice(0, 2));
  await linkFile(wallet, photo);
  assert.deepEqual(await linked(wallet), photo.toSorted());
  await remove(wallet, { keys: [photo[0]] });
  await linkFile(wallet, photo);
  assert.deepEqual(await linked(wallet), []);
});

test('of many files, each is linked to its own CIDs or not at all', async () => {
  const wallet = await newWallet();
  await put(wallet, [about(photo[1]), about(video[0])]);
  await linkFiles(wallet, [photo, memo, video, photo]);
  const links = await readCollection(wallet, 'links');
  assert.equal(links.size, 6);
  assert.deepEqual([links.get(photo[2]).keys, links.get(video[2]).keys], [photo, video]);
});

test('forgetting takes only files without credentials, and leaves the last deletion undoable', async () => {
  const wallet = await newWallet();
  await put(wallet, [about(photo[1]), about(video[0])]);
  for (const keys of [photo, video]) await linkFile(wallet, keys);
  const link = { keys: memo, checkedAt: CAPTURE.at };
  await changeCollection(
    wallet,
    'links',
    memo.map((key) => [key, link]),
  );
  const { token } = await remove(wallet, { keys: [video[0]] });

  assert.deepEqual(await unusedLinks(wallet), [link]);
  await forgetUnusedLinks(wallet);
  await undoRemoval(wallet, token);
  assert.deepEqual(await linked(wallet), [...photo, ...video].sort());
});
