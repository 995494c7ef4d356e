import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { CodedError } from '../../base/errors.ts';

export interface Launch {
  program: string;
  extension: string;
  profile: string;
  urls: string[];
}

export interface Running {
  child: ChildProcess;
  /** Settles when the browser has quit. If it failed, the error quotes its last words. */
  closed: Promise<void>;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Runs the browser, and lets it shut down in good order when this command is told to stop. */
export function runBrowser(program: string, args: string[], { pipes = false } = {}): Running {
  const child = spawn(program, args, {
    stdio: ['ignore', 'ignore', 'pipe', ...(pipes ? (['pipe', 'pipe'] as const) : [])],
  });
  let lastWords = '';
  child.stderr?.on('data', (chunk) => (lastWords = `${lastWords}${chunk}`.slice(-1000)));

  const stop = (): boolean => child.kill();
  for (const signal of SIGNALS) process.on(signal, stop);
  const closed = once(child, 'exit')
    .then(([code]) => {
      if (code === 0 || child.killed) return;
      throw new CodedError(
        'browser-failed',
        `${program} stopped unexpectedly:\n${lastWords.trim()}`,
      );
    })
    .finally(() => {
      for (const signal of SIGNALS) process.off(signal, stop);
      // The browser's helpers can outlive it, and would hold these open.
      for (const stream of child.stdio) stream?.destroy();
    });
  return { child, closed };
}

/** Waits for `install`, unless the browser quits first. A browser without the wallet is closed. */
export async function whenInstalled(browser: Running, install: Promise<void>): Promise<Running> {
  const quit = browser.closed.then(() => {
    throw new CodedError(
      'browser-quit',
      'The browser quit before the wallet was loaded. Is it already open on this profile?',
    );
  });
  try {
    await Promise.race([install, quit]);
    return browser;
  } catch (error) {
    browser.child.kill();
    throw error;
  }
}
