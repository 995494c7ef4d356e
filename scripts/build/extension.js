import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename, dirname, join, relative } from 'node:path';
import { build } from 'esbuild';
import { chunkedFiles } from './chunks.js';
import { LICENCES_FILE, licencesOf } from './licences.js';
import { mergeMessages } from './locales.js';

const PAGES = ['popup/consent', 'options/index'];

const C2PA_WASM = createRequire(import.meta.url).resolve('@contentauth/c2pa-wasm/c2pa.wasm');

/** A `platform.ts` is for Node.js, and has its counterpart for the extension beside it. */
const extensionPlatform = {
  name: 'extension-platform',
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\/platform\.ts$/ }, ({ path, resolveDir }) =>
      resolveDir.includes('node_modules')
        ? undefined
        : { path: join(resolveDir, dirname(path), 'platform.extension.ts') },
    );
  },
};

/** Classic scripts by output name: each is one file, whose dynamic imports run on first use. */
async function scripts() {
  const content = (await readdir('src/content'))
    .filter((name) => name.endsWith('.entry.ts'))
    .map((name) => [`content/${basename(name, '.entry.ts')}`, `src/content/${name}`]);
  return {
    'popup/wake': 'popup/wake.entry.ts',
    'signature-thread': 'src/import/signature-thread.entry.ts',
    'reading-thread': 'src/import/reading-thread.entry.ts',
    'spool-thread': 'src/import/spool/thread.entry.ts',
    'hash-thread': 'src/base/hash/thread.entry.ts',
    'c2pa-thread': 'src/credential/formats/c2pa/sdk/thread.extension.entry.ts',
    ...Object.fromEntries(content),
  };
}

/** Leaves out of a script the modules that containers load on demand, if their names match. */
const withoutDecoders = (filter) => ({
  name: 'without-decoders',
  setup(bundler) {
    bundler.onResolve({ filter }, ({ kind, importer }) =>
      kind === 'dynamic-import' && /[/\\]input[/\\]containers[/\\]/.test(importer)
        ? { external: true }
        : undefined,
    );
  },
});

/**
 * Everything that both browsers' builds share, as a map from path to content. The code is not
 * minified, so that a user can read what they installed.
 */
export async function buildExtension({ sourcemap = false } = {}) {
  const options = {
    bundle: true,
    write: false,
    metafile: true,
    // The bundles name their sources, which must not depend on where a linked package really is.
    preserveSymlinks: true,
    outdir: 'out',
    target: ['chrome128', 'firefox140'],
    sourcemap: sourcemap && 'inline',
    logLevel: 'warning',
    plugins: [extensionPlatform],
    alias: { setimmediate: './scripts/build/set-immediate.js' },
    // @digitalbazaar/credentials-context makes URLs from this on load, and never uses them.
    define: { 'import.meta.url': '"file:///"' },
  };
  const [worker, popup, ...others] = await Promise.all([
    // The worker opens a page's linked files. It has the browser to decode pictures.
    build({
      ...options,
      format: 'esm',
      splitting: true,
      sourcemap: false,
      plugins: [...options.plugins, withoutDecoders(/decode-picture/)],
      entryPoints: ['background/index.ts'],
    }),
    build({
      ...options,
      format: 'esm',
      splitting: true,
      sourcemap: false,
      entryPoints: ['popup/index.tsx'],
    }),
    build({
      ...options,
      format: 'iife',
      plugins: [...options.plugins, withoutDecoders(/^\./)],
      entryPoints: await scripts(),
    }),
    build({
      ...options,
      format: 'esm',
      splitting: true,
      chunkNames: 'chunks/[name]-[hash]',
      entryPoints: Object.fromEntries(PAGES.map((page) => [page, `${page}.tsx`])),
    }),
  ]);

  const files = new Map([
    ...(await chunkedFiles('background', worker)),
    ...(await chunkedFiles('popup', popup)),
  ]);
  for (const { path, contents } of others.flatMap((result) => result.outputFiles)) {
    files.set(relative('out', path), contents);
  }
  files.set('c2pa.wasm', await readFile(C2PA_WASM));
  const icons = (await readdir('icons')).map((name) => `icons/${name}`);
  for (const path of [
    'popup/index.html',
    ...PAGES.map((page) => `${page}.html`),
    ...icons,
    'LICENSE',
  ]) {
    files.set(path, await readFile(path));
  }
  for (const language of await readdir('_locales', { withFileTypes: true })) {
    if (!language.isDirectory()) continue;
    const folder = `_locales/${language.name}`;
    files.set(`${folder}/messages.json`, JSON.stringify(await mergeMessages(folder), null, 2));
  }
  return files.set(LICENCES_FILE, await licencesOf([worker, popup, ...others]));
}
