import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { CodedError } from '../../base/errors.ts';
import { print, UsageError } from '../command.ts';
import type { Family } from './find-browser.ts';
import { builtPath, keptProfile } from './places.ts';
import { hasDisplay, startBrowser } from './start.ts';

export const help = `Usage: attestation-wallet open [--demo] [--browser chromium|firefox]

Starts your browser with the wallet, on a profile that is kept between runs.

Options:
  --demo          Open a local archive and newsroom to try, on a throwaway profile.
                  With no display, walk through them and print each step's result.
  --browser NAME  chromium (the default: Chrome, Chromium, Edge or Brave) or firefox

Environment:
  CHROME_PATH, FIREFOX_PATH  The browser to start, in place of the first one found
  ATTESTATION_WALLET_HOME    The folder for the kept profiles`;

interface Demo {
  /** Resolves when the demo is over, and rejects if one of its steps failed. */
  runDemo(family: Family): Promise<void>;
}

export async function run(args: string[]): Promise<number> {
  const { demo, browser: family } = parseArgs({
    args,
    options: { demo: { type: 'boolean' }, browser: { type: 'string', default: 'chromium' } },
  }).values;
  if (family !== 'chromium' && family !== 'firefox') {
    throw new UsageError(`--browser takes chromium or firefox, not "${family}".`);
  }

  if (demo) {
    const loaded = (await import(pathToFileURL(builtPath('demo/index.js')).href)) as Demo;
    await loaded.runDemo(family);
    return 0;
  }

  if (!hasDisplay()) {
    throw new CodedError(
      'no-display',
      'There is no display to open a browser on. "open --demo" and "verify" work without one.',
    );
  }
  const profile = keptProfile(family);
  const { closed } = await startBrowser(family, profile);
  await print(`The wallet is open. It is kept in ${profile}`);
  await closed;
  return 0;
}
