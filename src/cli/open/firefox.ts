import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { CodedError } from '../../base/errors.ts';
import { type Launch, runBrowser, type Running, whenInstalled } from './process.ts';

const ASK_BEFORE_DEBUGGING = 'devtools.debugger.prompt-connection';

const PREFERENCES = {
  // Firefox takes an unsigned extension only from a debugger, and only until it quits.
  'devtools.chrome.enabled': true,
  'devtools.debugger.remote-enabled': true,
  [ASK_BEFORE_DEBUGGING]: false,
  // The wallet must outlast that removal.
  'extensions.webextensions.keepStorageOnUninstall': true,
  'extensions.webextensions.keepUuidOnUninstall': true,
  'browser.aboutwelcome.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'browser.shell.checkDefaultBrowser': false,
};

export async function startFirefox({
  program,
  extension,
  profile,
  urls,
}: Launch): Promise<Running> {
  const lines = Object.entries(PREFERENCES).map(
    ([name, value]) => `user_pref("${name}", ${value});\n`,
  );
  await writeFile(join(profile, 'user.js'), lines.join(''));

  // A socket in a private folder, removed after use, lets nobody else in. Windows needs a port.
  const folder = await mkdtemp(join(tmpdir(), 'attestation-wallet-'));
  const address = process.platform === 'win32' ? await freePort() : join(folder, 'debugger');
  const args = ['--no-remote', '--profile', profile, '--start-debugger-server', `${address}`];
  const browser = runBrowser(program, [...args, ...urls]);
  const installed = reach(address, browser).then((socket) => install(extension, socket));
  return whenInstalled(browser, installed).finally(() => rm(folder, { recursive: true }));
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function reach(address: string | number, { child }: Running): Promise<Socket> {
  const deadline = performance.now() + 120_000;
  while (performance.now() < deadline && child.exitCode === null && !child.killed) {
    const socket = typeof address === 'string' ? connect(address) : connect(address, '127.0.0.1');
    try {
      await once(socket, 'connect');
      return socket;
    } catch {
      await pause(100, undefined, { ref: false });
    }
  }
  throw new CodedError(
    'install-refused',
    'Firefox did not start its debugger, which loads the wallet.',
  );
}

type Packet = Record<string, string | undefined>;

async function install(addonPath: string, socket: Socket): Promise<void> {
  const packets = readPackets(socket);
  const replyOf = async (actor?: string): Promise<Packet> => {
    for (;;) {
      const { value: packet } = await packets.next();
      if (!packet || packet.error) {
        throw new CodedError(
          'install-refused',
          `Firefox refused the wallet: ${packet?.message ?? 'it hung up'}`,
        );
      }
      // A packet with a type is an event.
      if (packet.from === actor && !packet.type) return packet;
    }
  };
  const ask = (to: string | undefined, type: string, fields = {}): Promise<Packet> => {
    const json = JSON.stringify({ to, type, ...fields });
    socket.write(`${Buffer.byteLength(json)}:${json}`);
    return replyOf(to);
  };

  try {
    await replyOf('root');
    const { addonsActor, preferenceActor } = await ask('root', 'getRoot');
    await ask(addonsActor, 'installTemporaryAddon', { addonPath });
    await ask(preferenceActor, 'setBoolPref', { name: ASK_BEFORE_DEBUGGING, value: true });
  } finally {
    socket.destroy();
  }
}

/** Firefox's remote debugging protocol frames each packet as `<length in bytes>:<JSON>`. */
async function* readPackets(socket: Socket): AsyncGenerator<Packet, undefined> {
  let buffer = Buffer.alloc(0);
  for await (const chunk of socket as AsyncIterable<Buffer>) {
    buffer = Buffer.concat([buffer, chunk]);
    for (let colon; (colon = buffer.indexOf(':')) > 0;) {
      const end = colon + 1 + Number(buffer.toString('ascii', 0, colon));
      if (buffer.length < end) break;
      yield JSON.parse(buffer.toString('utf8', colon + 1, end)) as Packet;
      buffer = buffer.subarray(end);
    }
  }
}
