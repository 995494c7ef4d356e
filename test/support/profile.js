// Where each browser keeps the wallet's two copies in a profile.
import assert from 'node:assert/strict';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';

// In Firefox, the extension's own storage has an `idb` too, under a name with `^` in it.
const FOLDERS = {
  databases: /^Default\/IndexedDB$|^storage\/default\/moz-extension[^/^]+\/idb$/,
  files: /^Default\/File System$|^storage\/default\/moz-extension[^/^]+\/fs$/,
};

/** The folder of the `databases` or the `files`. */
export async function folderInProfile({ profile }, kind) {
  const folder = (await readdir(profile, { recursive: true })).find((path) =>
    FOLDERS[kind].test(path),
  );
  assert.ok(folder, `The profile has no ${kind}.`);
  return join(profile, folder);
}

export async function deleteFromProfile(wallet, kind) {
  await rm(await folderInProfile(wallet, kind), { recursive: true });
}
