import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** An empty folder outside the checkout, removed when the test `t` ends. */
export async function scratch(t) {
  const folder = await mkdtemp(join(tmpdir(), 'attestation-wallet-'));
  t.after(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
