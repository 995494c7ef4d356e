import { rm, writeFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { LICENCES_FILE, licencesOf } from './licences.js';

/** The demo carries its packages with it, so that users of the libraries install no browser driver. */
export async function buildDemo() {
  await rm('dist/demo', { recursive: true, force: true });
  const options = {
    bundle: true,
    splitting: true,
    format: 'esm',
    metafile: true,
    preserveSymlinks: true,
    logLevel: 'warning',
  };
  const results = await Promise.all([
    build({
      ...options,
      entryPoints: ['src/demo/index.ts'],
      outdir: 'dist/demo',
      platform: 'node',
      target: 'node20',
      // Its CommonJS packages require Node's own modules.
      banner: {
        js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);",
      },
    }),
    build({
      ...options,
      entryPoints: ['src/demo/sites/public/*'],
      outdir: 'dist/demo/public',
      splitting: false,
    }),
  ]);
  await writeFile(`dist/demo/${LICENCES_FILE}`, await licencesOf(results));
}
