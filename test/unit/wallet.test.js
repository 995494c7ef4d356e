import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { base36 } from 'multiformats/bases/base36';
import { CID } from 'multiformats/cid';
import { allFiles, CAPTURE, heldOn, newWallet, put, reopen } from '../support/wallet.js';
import { toBase64 } from '../../src/base/bytes.ts';
import { fingerprint } from '../../src/base/fingerprint.ts';
import { likenessOf } from '../../src/inspect/nickname.ts';
import { backupRows, restoreBatch } from '../../src/wallet/backup.ts';
import { changeCollection, readCollection } from '../../src/wallet/collections.ts';
import { holderSeed, resetIdentity } from '../../src/wallet/identity.ts';
import { linkFile } from '../../src/wallet/links.ts';
import { listFiles } from '../../src/wallet/list.ts';
import { idsOfFiles, judgePage } from '../../src/wallet/read.ts';
import { reachOf, remove } from '../../src/wallet/remove.ts';
import { facets } from '../../src/wallet/search.ts';
import { emptyOldTrash, undoRemoval } from '../../src/wallet/trash.ts';
import { attest, fileCid, jsonBytes, makeKey, makeSigner } from '../support/attest.js';
import { createIssuer, draft, issue } from '../support/issue-standard.js';

const [desk, other] = [makeSigner('desk'), makeSigner('other')];
const [photo, video] = [fileCid('photo'), fileCid('video')];
const about = (subject, attribute, value, rest) =>
  attest(rest?.signer ?? desk, { subject, attribute, value, ...rest });
const names = async (wallet, filter) => (await allFiles(wallet, filter)).map(({ name }) => name);

describe('saving', () => {
  const genuine = about(photo, 'description', 'Harbour at dawn');
  const { proof: _, ...unproven } = genuine.credential;
  const forgery = genuine.credential;
  forgery.credentialSubject.value = 'Harbour at dusk';
  const rivals = [
    jsonBytes(forgery),
    jsonBytes(unproven),
    about(photo, 'description', 'Harbour at dawn', { signer: other }),
  ];

  test('a small batch is filed after the larger one that came before it', async () => {
    const wallet = await newWallet();
    const many = Array.from({ length: 600 }, (_, index) => about(photo, `note ${index}`, index));
    await Promise.all([put(wallet, many), put(wallet, [about(video, 'name', 'Clip')])]);
    assert.deepEqual(
      (await allFiles(wallet)).map(({ key }) => key),
      [`${video}`, `${photo}`],
    );
  });

  test('a second save, or another form of the credential, adds no entry', async () => {
    const wallet = await newWallet();
    assert.deepEqual(await put(wallet, [genuine, genuine]), [1, 1, 0]);
    const elsewhere = { ...CAPTURE, url: 'https://mirror.example/' };
    assert.deepEqual(await put(wallet, [genuine.record], { capture: elsewhere }), [0, 1, 0]);

    const [held, ...more] = await heldOn(await reopen(), photo);
    assert.equal(more.length, 0);
    assert.deepEqual(held.copies, [genuine.bytes, genuine.record]);
    assert.deepEqual(held.entry.captures, [CAPTURE, elsewhere]);
    assert.equal((await allFiles(wallet))[0].count, 1);
  });

  for (const [order, items] of Object.entries({
    before: [...rivals, genuine],
    after: [genuine, ...rivals],
  })) {
    test(`a forgery, a copy without proof and a second signer, arriving ${order}, displace nothing`, async () => {
      const wallet = await newWallet();
      for (const item of items)
        assert.deepEqual(await put(wallet, [item], { keepInvalid: true }), [1, 0, 0]);
      const statuses = (await heldOn(wallet, photo)).map(
        ({ examination }) => examination.verdict.status,
      );
      assert.deepEqual(statuses.sort(), ['invalid', 'unverifiable', 'verified', 'verified']);
      assert.equal((await allFiles(wallet))[0].worstStatus, 'invalid');
    });
  }

  test('invalid credentials are kept only by choice, and malformed ones never', async () => {
    const wallet = await newWallet();
    assert.deepEqual(await put(wallet, [jsonBytes(forgery), jsonBytes({})]), [0, 0, 2]);
    assert.deepEqual(await put(wallet, [jsonBytes({})], { keepInvalid: true }), [0, 0, 1]);
    assert.deepEqual(await allFiles(wallet), []);
  });

  test('a copy padded with unsigned members does not speak for the entry', async () => {
    const wallet = await newWallet();
    await put(wallet, [jsonBytes({ ...genuine.credential, approvedBy: 'a court' }), genuine]);
    assert.deepEqual((await heldOn(wallet, photo))[0].copies[0], genuine.bytes);
  });

  test('saves that overlap count each credential once', async () => {
    const wallet = await newWallet();
    const items = Array.from({ length: 300 }, (_, index) => about(photo, `note ${index}`, index));
    const results = await Promise.all([put(wallet, items), put(wallet, items.toReversed())]);
    assert.equal(results[0][0] + results[1][0], 300);
    assert.equal((await allFiles(wallet))[0].count, 300);
  });
});

describe('the list', () => {
  test('is paged, with the file last saved to first', async () => {
    const wallet = await newWallet();
    const all = Array.from({ length: 600 }, (_, index) => `file ${index}`);
    await put(
      wallet,
      all.map((name) => about(fileCid(name), 'name', name)),
    );
    await put(wallet, [about(fileCid('file 0'), 'note', 'later')]);
    assert.deepEqual(await names(await reopen()), ['file 0', ...all.slice(1).reverse()]);
    assert.equal((await names(wallet, { text: 'file' })).length, 600);
  });

  test('names a file by trust first and date second', async () => {
    const wallet = await newWallet();
    const trust = (signer, level) =>
      changeCollection(wallet, 'signers', [[signer.issuer, { trust: level }]]);
    const forged = about(photo, 'name', 'Forged', { time: '2030-01-01T00:00:00Z' }).credential;
    await put(wallet, [
      about(photo, 'name', 'Old', { time: '2020-01-01T00:00:00Z' }),
      about(photo, 'name', 'Revised', { time: '2021-01-01T00:00:00Z' }),
      about(photo, 'name', 'Newest', { time: '2024-01-01T00:00:00Z', signer: other }),
      jsonBytes({ ...forged, proof: undefined }),
    ]);
    assert.deepEqual(await names(wallet), ['Newest']);
    await trust(desk, 'trusted');
    assert.deepEqual(await names(wallet), ['Revised']);
    await trust(desk, 'distrusted');
    await trust(other, 'distrusted');
    assert.deepEqual(await names(wallet), [undefined]);
  });

  test('shows the spellings of a CID, and CIDs that were linked, as one file', async () => {
    const wallet = await newWallet();
    const v0 = CID.createV0(video.multihash);
    await put(wallet, [about(v0, 'name', 'Photo'), about(v0.toV1(), 'a', 1), about(photo, 'b', 2)]);
    assert.deepEqual(
      (await allFiles(wallet)).map(({ label, count }) => [label, count]),
      [
        [`${photo}`, 1],
        [`${v0}`, 2],
      ],
    );

    await linkFile(wallet, [`${photo}`, `${v0.toV1()}`]);
    assert.deepEqual(
      (await allFiles(wallet)).map(({ name, count }) => [name, count]),
      [['Photo', 3]],
    );
    assert.equal((await heldOn(wallet, photo)).length, 3);
  });

  test('follows a key being added and removed', async () => {
    const wallet = await newWallet();
    const key = makeKey();
    const state = async () => [
      (await allFiles(wallet))[0].worstStatus,
      (await allFiles(wallet, { text: 'witness' })).length,
    ];
    await put(wallet, [about(photo, 'source_name', 'Witness 4', { key })]);
    assert.deepEqual(await state(), ['unverifiable', 0]);
    await changeCollection(wallet, 'keys', [['k', { key: toBase64(key), addedAt: CAPTURE.at }]]);
    assert.deepEqual(await state(), ['verified', 1]);
    await changeCollection(wallet, 'keys', [['k', null]]);
    assert.deepEqual(await state(), ['unverifiable', 0]);
  });
});

describe('search', () => {
  const v0 = CID.createV0(photo.multihash);

  test('each condition may be met under another of a file’s CIDs', async () => {
    const wallet = await newWallet();
    await put(wallet, [about(photo, 'name', 'Harbour'), about(video, 'name', 'Harbour clip')]);
    // Enough to start a new page of the index.
    await put(wallet, [
      about(v0, 'description', 'A crane', { signer: other, time: '2020-01-01T00:00:00.000Z' }),
      ...Array.from({ length: 40 }, (_, index) => about(fileCid(`${index}`), 'name', 'Other')),
    ]);
    const filters = [
      { text: 'harbour crane' },
      { text: 'harbour', signer: other.issuer },
      { text: 'harbour', until: '2020-12-31' },
    ];
    for (const filter of filters) assert.deepEqual(await names(wallet, filter), []);
    await linkFile(wallet, [`${photo}`, `${v0.toV1()}`]);
    for (const filter of filters) assert.deepEqual(await names(wallet, filter), ['Harbour']);
    assert.deepEqual(await names(wallet, { text: 'crane clip' }), []);
  });

  test('a CID that a text gives as Qm… is found in base 32, and by a gateway’s address', async () => {
    const wallet = await newWallet();
    await put(wallet, [about(video, 'name', `Cut from ${v0}`)]);
    for (const text of [`${v0.toV1()}`, `https://gateway.example/ipfs/${v0.toV1()}`])
      assert.deepEqual(await names(wallet, { text }), [`Cut from ${v0}`]);
  });

  test('the day is the one shown, in UTC', async () => {
    const wallet = await newWallet();
    await put(wallet, [about(photo, 'name', 'Late', { time: '2025-06-01T23:30:00-05:00' })]);
    const on = (day) => names(wallet, { from: day, until: day });
    assert.deepEqual([await on('2025-06-01'), await on('2025-06-02')], [[], ['Late']]);
  });

  test('a signer’s files are found by its fingerprint, and count what is verified', async () => {
    const wallet = await newWallet();
    const { proof: _, ...unproven } = about(photo, 'note', 'Unsigned').credential;
    await put(wallet, [
      about(photo, 'name', 'Still'),
      jsonBytes(unproven),
      about(video, 'name', 'Clip', { signer: other }),
    ]);
    assert.deepEqual(await names(wallet, { text: fingerprint(other.issuer) }), ['Clip']);
    const [still, ...rest] = await allFiles(wallet, {
      text: fingerprint(desk.issuer).toUpperCase(),
    });
    assert.deepEqual([still.name, still.count, still.verified, rest], ['Still', 2, 1, []]);
  });

  async function filled() {
    const wallet = await newWallet();
    const unsigned = jsonBytes({
      ...about(photo, 'author', { city: 'Łódź' }).credential,
      note: 'planted',
    });
    await put(wallet, [
      about(photo, 'name', 'Café façade', { time: '2021-05-04T10:00:00Z' }),
      unsigned,
    ]);
    const elsewhere = { capture: { ...CAPTURE, url: 'https://news.example/story' } };
    await put(
      wallet,
      [
        about(video, 'name', 'Clip', { signer: other }),
        about(video, 'parents', { redacted: [photo] }, { signer: other }),
      ],
      elsewhere,
    );
    await changeCollection(wallet, 'signers', [[other.issuer, { name: 'Night Desk' }]]);
    return reopen();
  }

  for (const [filter, expected] of [
    [{ text: 'CAFE' }, ['Café façade']],
    [{ text: 'lodz açad' }, ['Café façade']],
    [{ text: 'author' }, ['Café façade']],
    [{ text: 'café clip' }, []],
    [{ text: 'planted' }, []],
    [{ text: 'verified' }, []],
    [{ text: video.toString(base36) }, ['Clip']],
    [{ text: `urn:cid:${video}`.toUpperCase() }, ['Clip']],
    [{ text: `${video}`.slice(-12) }, ['Clip']],
    [{ text: 'night desk' }, ['Clip']],
    [{ text: 'news.example' }, ['Clip']],
    [{ signer: desk.issuer }, ['Café façade']],
    [{ site: 'news.example' }, ['Clip']],
    [{ status: 'invalid' }, []],
    [{ from: '2021-05-04', until: '2021-05-04' }, ['Café façade']],
    [{ until: '2021-05-03' }, []],
    [{ relatedTo: `${photo}` }, ['Clip']],
  ]) {
    test(JSON.stringify(filter), async () =>
      assert.deepEqual(await names(await filled(), filter), expected),
    );
  }

  test('a mark finds files beyond the first page, and follows trust', async () => {
    const wallet = await newWallet();
    const fillers = Array.from({ length: 120 }, (_, index) => about(fileCid(`${index}`), 'n', 1));
    await put(wallet, [
      about(photo, 'name', 'Still'),
      about(photo, 'name', 'Fake', { signer: other }),
    ]);
    await put(wallet, fillers);
    const counts = () =>
      Promise.all(
        ['disputed', 'trusted', 'signed', 'distrusted'].map(
          async (mark) => (await allFiles(wallet, { mark })).length,
        ),
      );
    assert.deepEqual(await counts(), [1, 0, 121, 0]);
    await changeCollection(wallet, 'signers', [
      [desk.issuer, { trust: 'trusted' }],
      [other.issuer, { trust: 'distrusted' }],
    ]);
    assert.deepEqual(await counts(), [0, 121, 0, 1]);
    assert.deepEqual(await names(wallet, { text: likenessOf(other.issuer).nickname }), ['Still']);
  });

  test('a signer is found by what it is proven to have signed, and with its own status', async () => {
    const wallet = await newWallet();
    const { proof: _, ...unproven } = about(video, 'note', 'planted').credential;
    const forged = about(video, 'note', 'true').credential;
    forged.credentialSubject.value = 'false';
    const vouching = [photo, video].map((file, index) =>
      about(file, 'name', ['Photo', 'Clip'][index], { signer: other }),
    );
    await put(wallet, [...vouching, jsonBytes(unproven), jsonBytes(forged)], { keepInvalid: true });
    assert.deepEqual((await facets(wallet)).signers, [other.issuer]);

    const key = makeKey();
    const sealed = about(photo, 'witness', 'Witness 4', { key, time: '2019-01-01T00:00:00Z' });
    const invented = sealed.credential;
    Object.assign(invented.credentialSubject, { id: `urn:cid:${video}`, attribute: 'confession' });
    await put(wallet, [sealed, jsonBytes(invented)]);
    const signedBy = (status) => names(wallet, { signer: desk.issuer, status });
    for (const filter of [
      { signer: desk.issuer },
      { text: 'confession' },
      { text: desk.issuer },
      { text: fingerprint(desk.issuer) },
      { until: '2019-01-01' },
    ])
      assert.deepEqual(await names(wallet, filter), [], JSON.stringify(filter));

    await changeCollection(wallet, 'keys', [['k', { key: toBase64(key), addedAt: CAPTURE.at }]]);
    assert.deepEqual(await signedBy(), ['Photo']);
    assert.deepEqual(await signedBy('verified'), ['Photo']);
    assert.deepEqual(await signedBy('unverifiable'), []);
    assert.deepEqual(await names(wallet, { text: 'confession' }), []);
  });

  test('offers the signers and sites that it holds', async () => {
    assert.deepEqual(await facets(await filled()), {
      signers: [desk.issuer, other.issuer],
      sites: ['archive.example', 'news.example'],
      missingContexts: [],
    });
  });
});

describe('deleting', () => {
  test('a credential takes its name and words along, and undo brings all back', async () => {
    const wallet = await newWallet();
    await put(wallet, [
      about(photo, 'name', 'Harbour'),
      about(photo, 'note', 'kept'),
      about(video, 'name', 'Clip'),
    ]);
    const before = await heldOn(wallet, photo, video);

    const { token, count } = await remove(wallet, { ids: [before[0].id], keys: [`${video}`] });
    assert.equal(count, 2);
    assert.deepEqual(await names(wallet), [undefined]);
    assert.deepEqual(await names(wallet, { text: 'harbour' }), []);

    await undoRemoval(await reopen(), token);
    const entries = (held) => new Map(held.map(({ id, entry }) => [id, entry]));
    assert.deepEqual(entries(await heldOn(await reopen(), photo, video)), entries(before));
  });

  test('tells beforehand of credentials that another file would lose', async () => {
    const wallet = await newWallet();
    const press = createIssuer();
    const credentialSubject = [photo, video].map((cid) => ({
      id: `urn:cid:${cid}`,
      role: 'Source',
    }));
    const both = await issue(press, draft(press, { credentialSubject }));
    await put(wallet, [jsonBytes(both), about(photo, 'name', 'Harbour')]);
    const [joint, own] = await idsOfFiles(wallet, [`${photo}`]);
    for (const [selection, count, shared] of [
      [{ keys: [`${photo}`] }, 2, 1],
      [{ keys: [`${photo}`, `${video}`] }, 2, 0],
      [{ ids: [joint] }, 1, 1],
      [{ ids: [own] }, 1, 0],
    ]) {
      assert.deepEqual(await reachOf(wallet, selection), { count, shared });
    }
  });

  test('takes a file’s links with its last credential, and undo brings them back', async () => {
    const wallet = await newWallet();
    const keys = [`${photo}`, `${video}`];
    const linked = async () => [...(await readCollection(wallet, 'links')).keys()];
    await put(wallet, [about(photo, 'a', 1), about(video, 'b', 2)]);
    await linkFile(wallet, keys);
    const [first, last] = await idsOfFiles(wallet, keys);

    await remove(wallet, { ids: [first] });
    assert.deepEqual(await linked(), keys);
    const { token } = await remove(wallet, { ids: [last] });
    assert.deepEqual(await linked(), []);
    await undoRemoval(wallet, token);
    assert.deepEqual(await linked(), keys);

    await remove(wallet, { keys: [`${photo}`] });
    assert.deepEqual(await linked(), []);
  });

  test('becomes final after a while', async () => {
    let now = Date.now();
    const wallet = await newWallet({ clock: () => new Date(now) });
    await put(wallet, [about(photo, 'name', 'Harbour')]);
    const { token } = await remove(wallet, { keys: [`${photo}`] });
    now += 4 * 60_000;
    assert.equal(await emptyOldTrash(wallet), 6 * 60_000);
    now += 6 * 60_000;
    assert.equal(await emptyOldTrash(wallet), 0);
    await assert.rejects(undoRemoval(wallet, token), { code: 'undo-expired' });
  });
});

describe('a deletion between two pages skips nothing else', () => {
  const files = Array.from({ length: 40 }, (_, index) => fileCid(`file ${index}`));
  const idsOf = (wallet, keys = files) => idsOfFiles(wallet, keys.map(String));
  const page = ({ items, next }, idsOfItem) => ({ ids: items.map(idsOfItem), next });
  const readers = {
    backup: async (wallet, after) =>
      page(await backupRows(wallet, 'evidence', after), ([id]) => id),
    export: async (wallet, after) =>
      page(await judgePage(wallet, await idsOf(wallet), { after, limit: 15 }), ({ id }) => id),
    async list(wallet, after) {
      const { ids: keys, next } = page(await listFiles(wallet, { after }), ({ key }) => key);
      return { ids: await idsOf(wallet, keys), next };
    },
  };
  for (const [name, read] of Object.entries(readers)) {
    test(name, async () => {
      for (const doomed of [-1, -2]) {
        const wallet = await newWallet();
        await put(
          wallet,
          files.map((file) => about(file, 'note', 'x'.repeat(30_000))),
        );
        let { ids: seen, next } = await read(wallet);
        assert.ok(next);
        await remove(wallet, { ids: [seen.at(doomed)] });
        while (next) {
          const following = await read(wallet, next);
          [seen, next] = [[...seen, ...following.ids], following.next];
        }
        assert.equal(new Set(seen).size, files.length);
      }
    });
  }
});

test('a restore brings back no trust or switch that the wallet’s own row lacks', async () => {
  const wallet = await newWallet();
  const restore = async (table, held, restored) => {
    await changeCollection(wallet, table, Object.entries(held));
    await restoreBatch(wallet, { table, rows: Object.entries(restored) });
    return Object.fromEntries(await readCollection(wallet, table));
  };
  const trusted = { name: 'Desk', trust: 'trusted' };
  assert.deepEqual(
    await restore(
      'signers',
      { a: { name: 'Old desk' }, b: { trust: 'distrusted' } },
      { a: trusted, b: trusted, c: trusted },
    ),
    { a: { name: 'Old desk' }, b: { name: 'Desk', trust: 'distrusted' }, c: trusted },
  );
  const site = { connected: true, watched: true, autoSave: true };
  assert.deepEqual(await restore('sites', { a: { watched: true } }, { a: site, b: site }), {
    a: { watched: true },
    b: site,
  });
});

test('a holder key is stable for an origin, its own, and new after a reset', async () => {
  const wallet = await newWallet();
  const [first, second] = [
    await holderSeed(wallet, 'https://a.example'),
    await holderSeed(wallet, 'https://a.example:8443'),
  ];
  assert.notDeepEqual(first, second);
  assert.deepEqual(await holderSeed(await reopen(), 'https://a.example'), first);
  await resetIdentity(wallet, 'https://a.example');
  assert.notDeepEqual(await holderSeed(wallet, 'https://a.example'), first);
  assert.deepEqual(await holderSeed(wallet, 'https://a.example:8443'), second);
});
