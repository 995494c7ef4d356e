import { execFile } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { promisify } from 'node:util';
import { CodedError } from '../../base/errors.ts';
import { forgetOutdatedWorker, pinToToolbar } from './chromium-profile.ts';
import { type Launch, runBrowser, type Running, whenInstalled } from './process.ts';

export async function startChromium({
  program,
  extension,
  profile,
  urls,
}: Launch): Promise<Running> {
  await pinToToolbar(extension, profile);
  await forgetOutdatedWorker(extension, profile);
  const args = [
    `--user-data-dir=${profile}`,
    '--no-first-run',
    '--no-default-browser-check',
    // Chromium refuses to start as root with its sandbox.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ...urls,
  ];
  if (await obeysLoadExtension(program)) {
    return runBrowser(program, [`--load-extension=${extension}`, ...args]);
  }

  // The pipe is private to this process. Without the last flag it would set navigator.webdriver.
  const debugging = [
    '--remote-debugging-pipe',
    '--enable-unsafe-extension-debugging',
    '--disable-blink-features=AutomationControlled',
  ];
  const browser = runBrowser(program, [...debugging, ...args], { pipes: true });
  const [, , , commands, replies] = browser.child.stdio;
  return whenInstalled(browser, loadUnpacked(extension, commands as Writable, replies as Readable));
}

/** Google Chrome ignores --load-extension without a word, so only builds known to obey it get it. */
async function obeysLoadExtension(program: string): Promise<boolean> {
  // On Windows, --version opens a window and prints nothing.
  if (process.platform === 'win32') return /[\\/](Chromium|Brave-Browser)[\\/]/i.test(program);
  const { stdout } = await promisify(execFile)(program, ['--version']).catch(() => ({
    stdout: '',
  }));
  return /^(Chromium|Brave)\b/m.test(stdout);
}

function loadUnpacked(path: string, commands: Writable, replies: Readable): Promise<void> {
  // A broken pipe means that the browser quit, which `whenInstalled` reports.
  for (const pipe of [commands, replies]) pipe.on('error', () => {});
  commands.write(
    `${JSON.stringify({ id: 1, method: 'Extensions.loadUnpacked', params: { path } })}\0`,
  );
  return new Promise((resolve, reject) => {
    let received = '';
    replies.on('data', (chunk) => {
      received += String(chunk);
      if (!received.includes('\0')) return;
      const { error } = JSON.parse(received.slice(0, received.indexOf('\0'))) as {
        error?: { message: string };
      };
      if (!error) resolve();
      else
        reject(
          new CodedError('install-refused', `The browser refused the wallet: ${error.message}`),
        );
    });
  });
}
