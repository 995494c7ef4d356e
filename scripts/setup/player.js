// ReplayWeb.page, which the browser tests serve. It is AGPL, so it is fetched and never committed.
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { retried } from './retry.js';
import { run } from './shell.js';

const VERSION = '2.4.6';
const CACHE = resolve(`.cache/replaywebpage-${VERSION}`);

export const PLAYER_FOLDER = join(CACHE, 'player');

export async function installPlayer() {
  if (existsSync(PLAYER_FOLDER)) return;
  console.log('Fetching ReplayWeb.page for the tests…');
  mkdirSync(CACHE, { recursive: true });
  // Its dependencies do not all resolve, so it cannot be installed; the built files need none.
  const pack = `npm pack --loglevel=error replaywebpage@${VERSION}`;
  await retried(() => run(pack, { cwd: CACHE }));
  run(`tar -xzf replaywebpage-${VERSION}.tgz package/ui.js package/sw.js`, { cwd: CACHE });
  // Renamed last, so that an interrupted run does not look finished.
  renameSync(join(CACHE, 'package'), PLAYER_FOLDER);
}
