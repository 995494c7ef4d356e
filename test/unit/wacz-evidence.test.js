import assert from 'node:assert/strict';
import { generateKeyPairSync } from 'node:crypto';
import { describe, test } from 'node:test';
import { exportAs } from '../../options/export/forms.ts';
import { findEvidence } from '../../src/credential/find-evidence.ts';
import { isPresentable } from '../../src/credential/formats/index.ts';
import { readKept, writeKept } from '../../src/credential/formats/wacz/kept.ts';
import { verify } from '../../src/credential/index.ts';
import { ownTrustList } from '../../src/credential/trust-list.ts';
import { markOf } from '../../src/inspect/mark.ts';
import { summaryOf } from '../../src/inspect/summary.ts';
import { backupRows, restoreBatch } from '../../src/wallet/backup.ts';
import { save } from '../../src/wallet/save.ts';
import { fileCid } from '../support/attest.js';
import { collect } from '../support/collect.js';
import { anonymousSigner, DOMAIN, domainSigner, pem, STAMPED_AT } from '../support/pki.js';
import { archiveEntries, buildWacz, packageEntries, sha256Label, zip } from '../support/wacz.js';
import { allFiles, CAPTURE, heldOn, newWallet } from '../support/wallet.js';

const PAGE = { url: 'https://news.example/', title: 'Harbour fire', body: 'Text. '.repeat(30_000) };
const content = archiveEntries([PAGE]);
const entries = packageEntries(content, { sign: anonymousSigner() });
const signed = zip(entries);
const altered = zip(entries.with(0, { ...entries[0], bytes: Buffer.from('planted') }));

const urn = (bytes) => `urn:cid:${fileCid(bytes)}`;
const brief = ({ status, reason }) => `${status} ${reason ?? ''}`.trim();
const results = async (...given) => (await verify(...given)).map(brief);
const said = ({ claims }) => Object.fromEntries(claims.map((one) => [one.attribute, one.value]));
const piecesOf = (bytes) => collect(findEvidence(new Blob([bytes])));

describe('an archive', () => {
  test('says who captured which pages, and when, under its raw CID', async () => {
    const [verdict, ...more] = await verify(signed);
    assert.deepEqual([brief(verdict), verdict.format, more], ['verified', 'wacz', []]);
    assert.deepEqual([verdict.subjects, verdict.checks.binding], [[urn(signed)], 'pass']);
    assert.deepEqual(said(verdict).pages, [
      { url: PAGE.url, title: PAGE.title, captured_at: '2024-03-01T12:00:00Z' },
    ]);
    assert.equal(isPresentable(verdict), false);
  });

  test('claims nothing when it is unsigned or altered', async () => {
    const [[unsigned], [changed]] = [await verify(buildWacz([PAGE])), await verify(altered)];
    assert.deepEqual([brief(unsigned), unsigned.claims], ['unverifiable no-proof', []]);
    assert.equal(markOf(unsigned, new Map()), 'intact');
    assert.deepEqual([brief(changed), changed.claims], ['invalid file-mismatch', []]);
    assert.equal(markOf(changed, new Map()), 'altered');
    assert.match(changed.message, /Changed: "archive\/data\.warc"/);
  });

  test('is told from another data package, and is named when it is cut off', async () => {
    const table = packageEntries([{ name: 'table.csv', bytes: Buffer.from('a,b') }]).slice(0, -1);
    assert.equal((await verify(zip(table)))[0].format, undefined);
    const [cut] = await verify(signed.subarray(0, 5000));
    assert.deepEqual([brief(cut), cut.format], ['malformed truncated', 'wacz']);
  });

  test('may be signed with RSA, or under signatureData', async () => {
    const sign = anonymousSigner(generateKeyPairSync('rsa', { modulusLength: 2048 }));
    assert.deepEqual(await results(buildWacz([PAGE], { sign })), ['verified']);
    const forge = (hash) => ({ ...sign('sha256:other'), hash });
    assert.deepEqual(await results(buildWacz([PAGE], { sign: forge })), ['invalid bad-signature']);
    const bytes = Buffer.from(`${entries.at(-1).bytes}`.replace('signedData', 'signatureData'));
    assert.deepEqual(await results(zip(entries.with(-1, { ...entries.at(-1), bytes }))), [
      'verified',
    ]);
  });
});

describe('a domain', () => {
  async function judge(choose, data, kind = 'own') {
    let certificates;
    const { sign } = domainSigner({ data: (made) => ((certificates = made), data) });
    const archive = buildWacz([PAGE], { sign });
    const list = { ...ownTrustList('desk.pem', pem(choose(certificates))), kind };
    return (await verify(archive, { trustLists: [list] }))[0];
  }
  const roots = ({ root, timeRoot }) => [root, timeRoot];

  test('is confirmed by the user’s authorities, or by its own certificate', async () => {
    for (const choose of [roots, ({ leaf, clock }) => [leaf, clock]]) {
      const verdict = await judge(choose);
      assert.deepEqual([brief(verdict), verdict.issuer], ['verified', `dns:${DOMAIN}`]);
      assert.deepEqual(verdict.signer, { name: DOMAIN, list: 'desk.pem' });
      assert.equal(said(verdict).signed_at, STAMPED_AT.toISOString());
    }
  });

  test('is not confirmed by a list of the C2PA, nor without its authority', async () => {
    for (const verdict of [
      await judge(roots, {}, 'official'),
      await judge(({ timeRoot }) => [timeRoot]),
    ]) {
      assert.equal(brief(verdict), 'unverifiable issuer-unconfirmed');
      assert.deepEqual([verdict.signer, said(verdict).signed_by], [{ name: DOMAIN }, undefined]);
    }
  });

  test('must state a time within ten minutes of the stamp', async () => {
    for (const created of ['2024-03-01T11:50:00Z', '2024-03-01T12:10:00'])
      assert.equal(brief(await judge(roots, { created })), 'verified');
    for (const created of ['2024-03-01T11:49:59Z', '2024-03-01T12:10:01Z', undefined]) {
      const { status, checks, warnings } = await judge(roots, { created });
      assert.deepEqual([status, checks.timestamp], ['unverifiable', 'fail']);
      assert.match(warnings[0].message, /within ten minutes/);
    }
  });
});

describe('an archive from js-wacz', () => {
  const warc = content[0].bytes;
  const blocks = [0, 1, 2].map((at) => warc.subarray(at * 65536, (at + 1) * 65536));
  const doubled = Buffer.concat(blocks.flatMap((block) => [block, block]));
  function made(bytes, change) {
    function edit(manifest) {
      manifest.software = '@harvard-lil/js-wacz 0.1.6';
      Object.assign(manifest.resources[0], { hash: sha256Label(doubled) }, change);
    }
    const parts = packageEntries(content, { edit, sign: anonymousSigner() });
    return zip(parts.with(0, { ...parts[0], bytes }));
  }

  test('is intact, with a warning if its hash is the faulty one', async () => {
    const [faulty] = await verify(made(warc));
    assert.deepEqual([brief(faulty), faulty.warnings[0].code], ['verified', 'maker-fault']);
    const [sound] = await verify(made(warc, { hash: sha256Label(warc) }));
    assert.deepEqual([brief(sound), sound.warnings], ['verified', []]);
  });

  test('is altered if its content or its size differs', async () => {
    for (const archive of [
      made(Buffer.from(warc).fill(0, 500, 501)),
      made(doubled),
      made(warc, { bytes: warc.length + 1 }),
      made(warc, { bytes: undefined }),
    ])
      assert.deepEqual(await results(archive), ['invalid file-mismatch']);
  });
});

describe('a collection', () => {
  const other = buildWacz([{ url: 'https://other.example/', body: 'Other' }]);
  const edit = (manifest) => (manifest.profile = 'multi-wacz-package');
  const collection = (archives, deflate) =>
    packageEntries(
      archives.map((bytes, at) => ({ name: `crawl-${at}.wacz`, bytes, deflate })),
      { edit },
    ).slice(0, -1);

  test('gives each archive its own verdict, under both files', async () => {
    for (const deflate of [false, true]) {
      const outer = zip(collection([signed, other], deflate));
      const verdicts = await verify(outer);
      assert.deepEqual(verdicts.map(brief), ['verified', 'unverifiable no-proof']);
      assert.deepEqual(verdicts[0].subjects, [urn(signed), urn(outer)]);
      assert.ok(verdicts[0].claims.every(({ subject }) => subject === urn(signed)));
    }
  });

  test('borrows no signature when it has a fault', async () => {
    const planted = { name: 'extra.warc', bytes: Buffer.from('planted') };
    for (const parts of [
      collection([signed, altered]),
      [...collection([signed]), planted],
      collection([signed, other]).toSpliced(1, 1),
    ]) {
      const verdicts = await verify(zip(parts));
      assert.deepEqual(verdicts.map(brief), ['verified', 'invalid file-mismatch']);
      assert.deepEqual(verdicts[0].subjects, [urn(signed)]);
    }
  });

  test('is invalid when one sound archive was swapped for another', async () => {
    const parts = collection([other]);
    const swapped = zip(parts.with(0, { ...parts[0], bytes: signed }));
    assert.deepEqual(await results(swapped), ['invalid file-mismatch']);
  });

  test('inside a collection is refused', async () => {
    const nested = zip(collection([zip(collection([signed]))]));
    assert.deepEqual(await results(nested), ['malformed too-deep']);
  });
});

describe('what is kept', () => {
  test('is found by its pages, and survives a backup', async () => {
    const [{ bytes, answers }] = await piecesOf(signed);
    assert.ok(bytes.length < 4000);
    const first = await newWallet();
    await save(first, [{ credentials: [bytes], answers, capture: CAPTURE }]);
    const rows = (await backupRows(first, 'evidence')).items;
    const wallet = await newWallet();
    await restoreBatch(wallet, { table: 'evidence', rows });

    const cid = String(fileCid(signed));
    const found = await allFiles(wallet, { text: 'harbour' });
    assert.deepEqual(
      found.map(({ key }) => key),
      [cid],
    );
    const [{ id, examination }] = await heldOn(wallet, cid);
    const { mark, name } = summaryOf([{ id, ...examination }], [cid], new Map());
    assert.deepEqual([mark, name], ['signed', PAGE.title]);
  });

  test('needs the archive once it is exported', async () => {
    const [{ bytes, answers }] = await piecesOf(signed);
    const { file } = await exportAs('original', [[{ copies: [bytes], answers }]]);
    const [alone] = await verify(file);
    assert.deepEqual([brief(alone), alone.subjects], ['unverifiable needs-file', []]);
    assert.deepEqual(await results(file, { file: signed }), ['verified']);
    for (const other of [altered, buildWacz([PAGE]), Buffer.from('text')])
      assert.deepEqual(await results(file, { file: other }), ['invalid file-mismatch']);
  });

  test('proves no page list or manifest but the signed one', async () => {
    const [{ bytes, answers }] = await piecesOf(signed);
    const kept = readKept(bytes);
    const pages = Buffer.from('{"url":"https://planted.example/"}');
    const [planted] = await verify(writeKept({ ...kept, pages }), { answers });
    assert.deepEqual([brief(planted), said(planted).pages], ['unverifiable needs-file', undefined]);
    const manifest = Buffer.concat([kept.manifest, Buffer.from(' ')]);
    assert.deepEqual(await results(writeKept({ ...kept, manifest })), ['invalid content-mismatch']);
  });
});
