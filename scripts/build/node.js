import { execFile } from 'node:child_process';
import { chmod, readFile, rm } from 'node:fs/promises';
import { promisify } from 'node:util';
import { build } from 'esbuild';

const { dependencies } = JSON.parse(await readFile('package.json', 'utf8'));

/** Packages stay imports, for npm to install and update. Their JSON is inlined: importing it needs a newer Node.js. */
const externalPackages = {
  name: 'external-packages',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
      if (kind === 'entry-point' || /\.json(ld)?$/.test(path)) return undefined;
      const [name] = /^(@[^/]+\/)?[^/]+/.exec(path);
      if (name.startsWith('node:') || name in dependencies) return { external: true };
      return { errors: [{ text: `Add ${name} to the dependencies, or an install will lack it.` }] };
    });
  },
};

/** Writes the command and the libraries, which share their chunks. */
export async function buildForNode() {
  await rm('dist/lib', { recursive: true, force: true });
  await build({
    entryPoints: {
      cli: 'src/cli/main.ts',
      'lib/index': 'src/index.ts',
      'lib/site': 'src/site/index.ts',
      'lib/page': 'src/site/request.ts',
      'lib/c2pa-thread': 'src/credential/formats/c2pa/sdk/thread.entry.ts',
    },
    outdir: 'dist',
    chunkNames: 'lib/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    plugins: [externalPackages],
    logLevel: 'warning',
  });
  await chmod('dist/cli.js', 0o755);
}

export async function buildTypes() {
  await rm('dist/types', { recursive: true, force: true });
  const tsc = ['node_modules/typescript/bin/tsc', '--project', 'scripts/build/tsconfig.types.json'];
  await promisify(execFile)(process.execPath, tsc).catch((error) => {
    throw new Error(error.stdout || error.message);
  });
}
