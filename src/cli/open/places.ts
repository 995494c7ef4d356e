import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { CodedError } from '../../base/errors.ts';
import type { Family } from './find-browser.ts';

/** A path under dist/, in a checkout and in an installed package alike. */
export function builtPath(path: string): string {
  const root = dirname(createRequire(import.meta.url).resolve('attestation-wallet/package.json'));
  const built = join(root, 'dist', path);
  if (existsSync(built)) return built;
  throw new CodedError('not-built', `${built} is missing. Run "npm run build".`);
}

/** The wallet lives in this profile, so it goes with the user's data and never in a cache. */
export function keptProfile(family: Family): string {
  return resolve(
    process.env.ATTESTATION_WALLET_HOME || join(dataFolder(), 'attestation-wallet'),
    family,
  );
}

function dataFolder(): string {
  const { LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (process.platform === 'win32') return LOCALAPPDATA || join(homedir(), 'AppData', 'Local');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support');
  return XDG_DATA_HOME || join(homedir(), '.local', 'share');
}
