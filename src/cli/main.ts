#!/usr/bin/env node
import { version } from '../../package.json';
import { messageOf } from '../base/errors.ts';
import { type Command, print, safe, UsageError } from './command.ts';

/** Each command is loaded only when it is called. */
const COMMANDS: Record<string, { summary: string; load: () => Promise<Command> }> = {
  verify: {
    summary: 'Check credentials and presentations',
    load: () => import('./verify/index.ts'),
  },
  cid: { summary: 'Print the CIDs of a file', load: () => import('./cid.ts') },
  keygen: { summary: 'Make a signing key', load: () => import('./keygen.ts') },
  attest: { summary: 'Sign claims about files', load: () => import('./attest.ts') },
  publish: {
    summary: 'Write attestations as a static site',
    load: () => import('./publish.ts'),
  },
  open: {
    summary: 'Start a browser with the wallet, or its demo',
    load: () => import('./open/index.ts'),
  },
};

const HELP = `Usage: attestation-wallet COMMAND [OPTION]...

Makes, saves, checks and presents signed claims about files.

Commands:
${Object.entries(COMMANDS)
  .map(([name, { summary }]) => `  ${name.padEnd(9)}${summary}`)
  .join('\n')}

Options:
  -h, --help     Show this help, or after a command that command's
  -v, --version  Show the version`;

function isWrongCall(error: unknown): boolean {
  const { code } = Object(error) as { code?: unknown };
  return error instanceof UsageError || String(code).startsWith('ERR_PARSE_ARGS_');
}

function asksForHelp(args: string[]): boolean {
  const options = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  return options.includes('--help') || options.includes('-h');
}

async function show(text: string): Promise<number> {
  await print(text);
  return 0;
}

async function main([name = '', ...args]: string[]): Promise<number> {
  const entry = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  try {
    if (entry) {
      const command = await entry.load();
      return await (asksForHelp(args) ? show(command.help) : command.run(args));
    }
    if (name === '--version' || name === '-v') return await show(version);
    if (name === 'help' && args.length > 0) return await main([...args, '--help']);
    if (name === 'help' || asksForHelp([name])) return await show(HELP);
    throw new UsageError(name ? `There is no command "${name}".` : 'Name a command.');
  } catch (error) {
    console.error(`attestation-wallet: ${messageOf(error).split('\n').map(safe).join('\n')}`);
    if (!isWrongCall(error)) return 1;
    console.error(`Try "attestation-wallet ${entry ? `${name} ` : ''}--help".`);
    return 2;
  }
}

// A reader such as `head` may leave early. The rest went unchecked, so that is no success.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') console.error(`attestation-wallet: ${error.message}`);
  process.exit(1);
});

process.exitCode = await main(process.argv.slice(2));
