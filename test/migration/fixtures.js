// A locked store and a backup from each stored format, and what both must hold when opened.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { TABLE_NAMES } from '../../src/backup/contents.ts';
import { backupRows } from '../../src/wallet/backup.ts';
import { listFiles } from '../../src/wallet/list.ts';
import { idsOfFiles, judgePage } from '../../src/wallet/read.ts';

export const PASSPHRASE = 'formats last for years';

/** A fixture is never made again, so a table that it predates must be empty when it is opened. */
const EMPTY_TABLES = Object.fromEntries(TABLE_NAMES.map((name) => [name, []]));

export function fixtures() {
  const here = new URL('.', import.meta.url);
  return readdirSync(here)
    .filter((name) => name.startsWith('format-'))
    .map((name) => {
      const path = (file) => fileURLToPath(new URL(`${name}/${file}`, here));
      const { tables, files } = JSON.parse(readFileSync(path('contents.json'), 'utf8'));
      return {
        name,
        store: readFileSync(path('store.json'), 'utf8'),
        backup: path('wallet.backup'),
        contents: { tables: { ...EMPTY_TABLES, ...tables }, files },
      };
    });
}

/** Every stored row, and what the wallet makes of them. */
export async function contentsOf(wallet) {
  const tables = {};
  for (const table of TABLE_NAMES) tables[table] = (await backupRows(wallet, table)).items;
  const files = {};
  for (const { key, name } of (await listFiles(wallet)).items) {
    const { items } = await judgePage(wallet, await idsOfFiles(wallet, [key]));
    const verdicts = items.map(({ examination: { verdict } }) => verdict.reason ?? verdict.status);
    files[key] = { name, verdicts };
  }
  return JSON.parse(JSON.stringify({ tables, files }));
}

export function writeRecords(store) {
  const asText = (_, value) =>
    value instanceof Uint8Array ? { base64: Buffer.from(value).toString('base64') } : value;
  return `${JSON.stringify(store, asText)}\n`;
}

/** Puts a fixture's records where its own version left them. Runs in Node.js or in a page. */
export async function plantStore(text) {
  const {
    name,
    version,
    stores,
    replica = {},
  } = JSON.parse(text, (_, value) =>
    value?.base64 ? Uint8Array.from(atob(value.base64), (letter) => letter.charCodeAt(0)) : value,
  );
  for (const [kind, files] of Object.entries(replica)) {
    let folder = await navigator.storage.getDirectory();
    for (const part of [name, kind])
      folder = await folder.getDirectoryHandle(part, { create: true });
    for (const [file, bytes] of files) {
      const stream = await (await folder.getFileHandle(file, { create: true })).createWritable();
      await stream.write(bytes);
      await stream.close();
    }
  }
  return new Promise((resolve, reject) => {
    const request = globalThis.indexedDB.open(name, version);
    request.onupgradeneeded = () => {
      for (const [store, records] of Object.entries(stores)) {
        const created = request.result.createObjectStore(store);
        for (const [key, value] of records) created.put(value, key);
      }
    };
    request.onerror = () => reject(request.error);
    request.onsuccess = () => resolve(request.result.close());
  });
}
