// The real ReplayWeb.page.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PLAYER_FOLDER } from '../../scripts/setup/player.js';

function playerFile(name) {
  if (!existsSync(PLAYER_FOLDER)) {
    throw new Error('ReplayWeb.page is missing. Run: node scripts/setup.js player');
  }
  return readFileSync(join(PLAYER_FOLDER, name), 'utf8');
}

/** Routes for the player: load `/ui.js`, and its service worker takes over `/replay/`. */
export function playerRoutes() {
  return {
    '/ui.js': playerFile('ui.js'),
    '/replay/sw.js': playerFile('sw.js'),
    // The player may open its frame before that worker is active, and retries only once.
    '/replay/': '<script>navigator.serviceWorker.ready.then(() => location.reload())</script>',
  };
}

/** A route that serves a file in ranges, as the player asks for an archive. */
export function ranged(bytes) {
  return ({ headers: { range } }) => {
    const headers = { 'accept-ranges': 'bytes', 'content-length': bytes.length };
    if (!range) return { headers, body: bytes };
    const [, start, end] = /(\d+)-(\d*)/.exec(range);
    const body = bytes.subarray(Number(start), end ? Number(end) + 1 : undefined);
    headers['content-length'] = body.length;
    headers['content-range'] = `bytes ${start}-${Number(start) + body.length - 1}/${bytes.length}`;
    return { status: 206, headers, body };
  };
}
