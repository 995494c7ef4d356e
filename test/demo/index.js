// The build bundles this into dist/demo, where `attestation-wallet open --demo` finds it.
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { builtPath } from '../../src/cli/open/places.ts';
import { hasDisplay, startBrowser } from '../../src/cli/open/start.ts';
import { serve } from '../support/server.js';
import { archiveRoutes } from './archive.js';
import { makeCase } from './case.js';
import { newsroomRoutes } from './newsroom.js';

/** Serves a new case at an archive and a newsroom, each on a loopback origin of its own. */
export async function serveDemo() {
  const asset = async (name) => ({
    [`/${name}`]: await readFile(builtPath(`demo/public/${name}`)),
  });
  const [styles, script] = await Promise.all([asset('demo.css'), asset('newsroom.js')]);
  const theCase = makeCase();
  const archive = await serve({ ...styles });
  const newsroom = await serve({ ...styles, ...script }, { host: 'localhost' });
  Object.assign(archive.routes, archiveRoutes(theCase, newsroom.origin));
  Object.assign(newsroom.routes, newsroomRoutes(theCase, newsroom.origin, archive.origin));
  return {
    theCase,
    archive,
    newsroom,
    close: () => Promise.all([archive.close(), newsroom.close()]),
  };
}

export async function runDemo(family) {
  const demo = await serveDemo();
  try {
    console.log(`Archive   ${demo.archive.origin}\nNewsroom  ${demo.newsroom.origin}\n`);
    if (hasDisplay()) return await show(demo, family);
    console.log('There is no display, so a headless browser walks through the demo.\n');
    const { walk } = await import('./walk.js');
    await walk(demo, family);
  } finally {
    await demo.close();
  }
}

async function show({ archive }, family) {
  const profile = await mkdtemp(join(tmpdir(), 'attestation-wallet-demo-'));
  try {
    const { closed } = await startBrowser(family, profile, [archive.origin]);
    console.log(
      'The demo is open, on a profile that is deleted when you quit the browser or press Ctrl+C.',
    );
    await closed;
  } finally {
    await rm(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}
