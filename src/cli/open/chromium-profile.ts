import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

/** On a new profile, puts the wallet's button on the toolbar rather than in the extensions menu. */
export async function pinToToolbar(extension: string, profile: string): Promise<void> {
  const folder = join(profile, 'Default');
  if (existsSync(folder)) return;
  const { key } = JSON.parse(await readFile(join(extension, 'manifest.json'), 'utf8')) as {
    key: string;
  };
  // An extension's id is the start of its key's hash, in hexadecimal written with a to p.
  const hash = createHash('sha256').update(key, 'base64').digest('hex').slice(0, 32);
  const id = hash.replace(/./g, (digit) => 'abcdefghijklmnop'.charAt(parseInt(digit, 16)));
  await mkdir(folder);
  await writeFile(
    join(folder, 'Preferences'),
    JSON.stringify({ extensions: { pinned_extensions: [id] } }),
  );
}

/**
 * Chromium goes on running its cached copy of a worker after the extension's files change, beside
 * the new pages. Dropping the profile's registrations cures that, and touches no stored data.
 */
export async function forgetOutdatedWorker(extension: string, profile: string): Promise<void> {
  const worker = await readFile(join(extension, 'background/index.js'));
  const hash = createHash('sha256').update(worker).digest('hex');
  const lastRun = join(profile, 'wallet-worker.sha256');
  if (existsSync(lastRun) && (await readFile(lastRun, 'utf8')) === hash) return;
  for (const name of ['Database', 'ScriptCache']) {
    await rm(join(profile, 'Default/Service Worker', name), { recursive: true, force: true });
  }
  await writeFile(lastRun, hash);
}
