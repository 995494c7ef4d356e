// The build bundles this into dist/demo, where `attestation-wallet open --demo` finds it.
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Family } from '../cli/open/find-browser.ts';
import { builtPath } from '../cli/open/places.ts';
import { hasDisplay, startBrowser } from '../cli/open/start.ts';
import { makeCase } from './case.ts';
import { makeCardSigner } from './press-card.ts';
import { archiveRoutes } from './sites/archive.ts';
import { issuerRoutes } from './sites/issuer.ts';
import { newsroomRoutes } from './sites/newsroom.ts';
import { PRESS_DESK, pressDeskRoutes } from './sites/press-desk.ts';
import { type Routes, serve } from './sites/server.ts';
import type { Demo } from './walk.ts';

/** Serves a new case at an archive, a newsroom and a press council, each on a loopback origin of its own. */
export async function serveDemo(): Promise<Demo> {
  const asset = async (name: string, type: string): Promise<Routes> => ({
    [`/${name}`]: { type, body: await readFile(builtPath(`demo/public/${name}`)) },
  });
  const styles = await asset('demo.css', 'text/css');
  const scripts = {
    ...(await asset('newsroom.js', 'text/javascript')),
    ...(await asset('press-desk.js', 'text/javascript')),
  };
  const theCase = await makeCase();
  const cardSigner = makeCardSigner();
  const archive = await serve('127.0.0.1', { ...styles });
  const newsroom = await serve('localhost', { ...styles, ...scripts });
  const council = await serve('127.0.0.1', { ...styles });
  Object.assign(archive.routes, archiveRoutes(theCase, newsroom.origin));
  Object.assign(
    newsroom.routes,
    newsroomRoutes(theCase, newsroom.origin, { archive: archive.origin, council: council.origin }),
    pressDeskRoutes(cardSigner.issuer, newsroom.origin, council.origin),
  );
  Object.assign(
    council.routes,
    issuerRoutes(cardSigner, council.origin, newsroom.origin + PRESS_DESK),
  );
  return {
    theCase,
    archive,
    newsroom,
    council,
    close() {
      archive.close();
      newsroom.close();
      council.close();
    },
  };
}

export async function runDemo(family: Family): Promise<void> {
  const demo = await serveDemo();
  try {
    console.log(`Archive        ${demo.archive.origin}`);
    console.log(`Newsroom       ${demo.newsroom.origin}`);
    console.log(`Press council  ${demo.council.origin}\n`);
    if (hasDisplay()) return await show(demo, family);
    console.log('There is no display, so a headless browser walks through the demo.\n');
    const { walk } = await import('./walk.ts');
    await walk(demo, family);
  } finally {
    demo.close();
  }
}

async function show({ archive }: Demo, family: Family): Promise<void> {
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
