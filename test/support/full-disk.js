// Fills a real disk under the browser: a small tmpfs, in a mount namespace that nothing else sees.
import { execFile, spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const UNSHARE = process.getuid?.() === 0 ? ['--mount'] : ['--mount', '--map-root-user'];
const RUN = fileURLToPath(new URL('full-disk-run.js', import.meta.url));

export function mayMount() {
  return spawnSync('unshare', [...UNSHARE, 'mount', '-t', 'tmpfs', 'tmpfs', tmpdir()]).status === 0;
}

/**
 * Resolves to `{ message, reported, held, damage }` if nothing was lost. With `unforeseen`, the
 * wallet cannot tell beforehand that room is short, so its writes fail halfway. Chromium only.
 * With `download`, a large archive is what fills the disk, and the result has `freeBytes` too.
 */
export async function surviveFullDisk({ browser = 'chromium', ...how } = {}) {
  const command = [process.execPath, '--import=tsx', RUN, JSON.stringify({ browser, ...how })];
  const { stdout } = await promisify(execFile)('unshare', [...UNSHARE, ...command]);
  return JSON.parse(stdout);
}
