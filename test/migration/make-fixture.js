// node --import tsx test/migration/make-fixture.js: writes a store and a backup in today's format.
// Run it once, when the format's version is raised. A fixture is never made again.
import { mkdir, writeFile } from 'node:fs/promises';
import { replicaFiles, withRawDatabase } from '../support/storage.js';
import { writeBackup } from '../../src/backup/write.ts';
import { toBase64, toHex, toUtf8 } from '../../src/base/bytes.ts';
import { findEvidence } from '../../src/credential/find-evidence.ts';
import { addLabel, setNote } from '../../src/wallet/annotations.ts';
import { changeCollection } from '../../src/wallet/collections.ts';
import { holderSeed } from '../../src/wallet/identity.ts';
import { linkFile } from '../../src/wallet/links.ts';
import { save } from '../../src/wallet/save.ts';
import { createSigningKey } from '../../src/wallet/signing-keys.ts';
import { changePassphrase } from '../../src/wallet/storage/keyring.ts';
import { attest, fileCid, jsonBytes, makeKey, makeSigner, sha256 } from '../support/attest.js';
import { createIssuer, issue, issueJwt } from '../support/issue-standard.js';
import { stampAt } from '../support/timestamps.js';
import { buildWacz } from '../support/wacz.js';
import { CAPTURE, heldOn, newWallet, put } from '../support/wallet.js';
import { contentsOf, PASSPHRASE, writeRecords } from './fixtures.js';

const AT = '2026-01-01T00:00:00.000Z';
const SITE = 'https://newsroom.example';

async function fill(wallet) {
  const [desk, issuer, key] = [makeSigner(), createIssuer(), makeKey()];
  const subject = fileCid('harbour');
  const about = (attribute, value, more) => attest(desk, { subject, attribute, value, ...more });
  const name = about('name', 'Harbour at dawn', { stamp: stampAt('https://calendar.example') });
  const { credential: altered } = about('author', 'Archive Desk');
  altered.credentialSubject.value = 'Someone else';

  await put(wallet, [name, name.record, about('parents', { redacted: [fileCid('original')] })]);
  await put(wallet, [about('witness', 'Opened by its key', { key })]);
  await put(wallet, [about('location', 'Stays sealed', { key: makeKey() })]);
  await put(wallet, [jsonBytes(altered)], { keepInvalid: true });
  await put(wallet, [jsonBytes(await issue(issuer)), toUtf8(issueJwt(issuer))]);

  const context = '{"@context":{"desk":"https://archive.example/terms#desk"}}';
  const [{ id }] = await heldOn(wallet, subject);
  const rows = {
    signers: [desk.issuer, { name: 'Archive Desk', trust: 'trusted' }],
    sites: [SITE, { connected: true, watched: true, autoSave: true }],
    sources: ['https://source.example', { name: 'Example source' }],
    keys: [toHex(sha256(key)), { key: toBase64(key), addedAt: AT }],
    contexts: [
      'https://archive.example/context',
      { text: context, sha256: toHex(sha256(context)), addedAt: AT },
    ],
    history: ['first', { origin: SITE, at: AT, credentials: [{ id, keys: [`${subject}`] }] }],
    settings: ['idleMinutes', 60],
  };
  for (const [table, row] of Object.entries(rows)) await changeCollection(wallet, table, [row]);
  await linkFile(wallet, [`${subject}`, `${fileCid('harbour, by another CID')}`]);
  await holderSeed(wallet, SITE);
  await createSigningKey(wallet, 'Byline');
  await addLabel(wallet, [`${subject}`], 'Harbour case');
  await setNote(wallet, `${subject}`, 'Ask for the original');

  // Unsigned, so that no certificate's expiry changes its verdict.
  const archive = buildWacz([{ url: 'https://news.example/', body: 'Front page' }]);
  for await (const { bytes, answers } of findEvidence(new Blob([archive]))) {
    await save(wallet, [{ credentials: [bytes], answers, capture: CAPTURE }]);
  }
}

const wallet = await newWallet();
await fill(wallet);
const contents = await contentsOf(wallet);
await wallet.store.close();
(await changePassphrase(undefined, PASSPHRASE)).vault.close();

const store = await withRawDatabase(async (database) => {
  const stores = {};
  for (const name of database.objectStoreNames) {
    const [keys, values] = [await database.getAllKeys(name), await database.getAll(name)];
    stores[name] = keys.map((key, index) => [key, values[index]]);
  }
  return { name: database.name, version: database.version, stores };
});
store.replica = {};
for (const kind of ['catalogs', 'records']) {
  store.replica[kind] = Array.from(await replicaFiles(kind), ([name, { bytes }]) => [name, bytes]);
}
const batches = Object.entries(contents.tables).map(([table, rows]) => ({ table, rows }));

const folder = new URL(`format-${store.version}/`, import.meta.url);
await mkdir(folder);
await writeFile(new URL('store.json', folder), writeRecords(store));
await writeFile(new URL('wallet.backup', folder), writeBackup(batches, PASSPHRASE, new Date()));
await writeFile(new URL('contents.json', folder), `${JSON.stringify(contents)}\n`);
