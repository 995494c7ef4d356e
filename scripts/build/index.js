import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { buildDemo } from './demo.js';
import { buildExtension } from './extension.js';
import { BROWSERS, manifestFor } from './manifest.js';
import { buildForNode, buildTypes } from './node.js';

export const TARGETS = [...BROWSERS, 'node', 'demo', 'types'];

async function buildBrowsers(browsers, options) {
  const files = await buildExtension(options);
  for (const browser of browsers) {
    const folder = join('dist', browser);
    const manifest = JSON.stringify(await manifestFor(browser), null, 2);
    await rm(folder, { recursive: true, force: true });
    for (const [path, content] of [...files, ['manifest.json', manifest]]) {
      await mkdir(dirname(join(folder, path)), { recursive: true });
      await writeFile(join(folder, path), content);
    }
  }
}

/** Writes the given targets to dist/. */
export async function buildTargets(targets, options) {
  const browsers = BROWSERS.filter((browser) => targets.includes(browser));
  await Promise.all([
    browsers.length > 0 && buildBrowsers(browsers, options),
    targets.includes('node') && buildForNode(),
    targets.includes('demo') && buildDemo(),
    targets.includes('types') && buildTypes(),
  ]);
}
