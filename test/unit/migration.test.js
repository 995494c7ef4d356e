import assert from 'node:assert/strict';
import { openAsBlob } from 'node:fs';
import { describe, test } from 'node:test';
import { emptyStorage, loseDatabases, withRawDatabase } from '../support/storage.js';
import { openBackup } from '../../src/backup/read.ts';
import { restoreBatch } from '../../src/wallet/backup.ts';
import { unseenDamage } from '../../src/wallet/damage.ts';
import { changePassphrase } from '../../src/wallet/storage/keyring.ts';
import { contentsOf, fixtures, PASSPHRASE, plantStore } from '../migration/fixtures.js';
import { archiveProject } from '../support/archive-project.js';
import { newWallet, put, reopen } from '../support/wallet.js';

test('today’s format has a fixture', async () => {
  await newWallet();
  const version = await withRawDatabase((database) => database.version);
  assert.ok(fixtures().some(({ name }) => name === `format-${version}`));
});

for (const { name, store, backup, contents } of fixtures()) {
  describe(name, () => {
    async function planted() {
      emptyStorage();
      await plantStore(store);
      return reopen({ passphrase: PASSPHRASE });
    }

    test('the store opens whole', async () => {
      const wallet = await planted();
      assert.deepEqual(await contentsOf(wallet), contents);
      assert.deepEqual(await unseenDamage(wallet), []);
    });

    test('its replica alone opens whole, once the store has one', async () => {
      emptyStorage();
      await plantStore(store);
      if (!JSON.parse(store).replica) await reopen({ passphrase: PASSPHRASE });
      loseDatabases();
      assert.deepEqual(await contentsOf(await reopen({ passphrase: PASSPHRASE })), contents);
    });

    test('the store takes more credentials and a new passphrase', async () => {
      const before = await planted();
      assert.deepEqual(await put(before, [...archiveProject(5, 5)]), [5, 0, 0]);
      await before.store.close();
      (await changePassphrase(PASSPHRASE, undefined)).vault.close();

      const { tables } = await contentsOf(await reopen());
      assert.equal(tables.evidence.length, contents.tables.evidence.length + 5);
      assert.deepEqual({ ...tables, evidence: tables.evidence.slice(0, -5) }, contents.tables);
    });

    test('the backup restores whole', async () => {
      const wallet = await newWallet();
      const opened = await openBackup(await openAsBlob(backup), PASSPHRASE);
      for await (const batch of opened.batches(() => {})) await restoreBatch(wallet, batch);
      assert.deepEqual(await contentsOf(wallet), contents);
    });
  });
}
