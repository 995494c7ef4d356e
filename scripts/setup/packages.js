import { existsSync, readFileSync } from 'node:fs';
import { retried } from './retry.js';
import { run } from './shell.js';

const INSTALLED = 'node_modules/.package-lock.json';

const packagesIn = (lockfile) => JSON.parse(readFileSync(lockfile, 'utf8')).packages;

/** esbuild's binary is an optional package, so npm carries on when its download fails. */
const isNeeded = ({ optional, os, cpu }) =>
  !optional || (os?.includes(process.platform) && cpu?.includes(process.arch));

function missingPackages() {
  const installed = existsSync(INSTALLED) ? packagesIn(INSTALLED) : {};
  return Object.entries(packagesIn('package-lock.json'))
    .filter(
      ([path, entry]) => path && isNeeded(entry) && installed[path]?.version !== entry.version,
    )
    .map(([path]) => path);
}

export async function installPackages() {
  if (missingPackages().length === 0) return;
  console.log('Installing the npm packages…');
  await retried(() => {
    // Under `npm install --global`, this npm would inherit that setting.
    run(
      'npm ci --global=false --include=dev --include=optional --ignore-scripts --no-audit --loglevel=error',
    );
    const missing = missingPackages();
    if (missing.length > 0) throw new Error(`npm left out ${missing.join(', ')}.`);
  });
}
