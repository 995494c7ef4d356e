// The real ReplayWeb.page. It is AGPL, so it is fetched when a test needs it, and never committed.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const VERSION = '2.4.6';
const FOLDER = fileURLToPath(new URL(`../../.cache/replaywebpage-${VERSION}/`, import.meta.url));

function playerFile(name) {
  const path = `${FOLDER}package/${name}`;
  if (!existsSync(path)) {
    mkdirSync(FOLDER, { recursive: true });
    const run = (command, ...args) => execFileSync(command, args, { cwd: FOLDER, stdio: 'pipe' });
    // Its dependencies do not all resolve, so it cannot be installed; the built files need none.
    run('npm', 'pack', `replaywebpage@${VERSION}`);
    run('tar', '-xzf', `replaywebpage-${VERSION}.tgz`, 'package/ui.js', 'package/sw.js');
  }
  return readFileSync(path, 'utf8');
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
