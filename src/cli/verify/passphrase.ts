import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { decodeUntrimmed } from '../../credential/input/text.ts';
import { UsageError } from '../command.ts';

/** The first line, as it is and trimmed: a last space may be meant, or be from `echo` on Windows. */
export function passphrasesIn(file: Uint8Array): string[] {
  const text = decodeUntrimmed(file).replace(/^\ufeff/, '');
  return [...new Set([text, text.trim()].map((lines) => lines.replace(/\r?\n.*/s, '')))];
}

export async function passphrasesToTry(given?: string[]): Promise<string[]> {
  const passphrases = (given ?? [await askPassphrase()]).filter(Boolean);
  if (passphrases.length === 0) throw new UsageError('The backup’s passphrase is empty.');
  return passphrases;
}

/** Never a flag's value, which other users of the machine can see. */
async function askPassphrase(): Promise<string> {
  const fromEnvironment = process.env.ATTESTATION_WALLET_PASSPHRASE;
  if (fromEnvironment) return fromEnvironment;
  if (!process.stdin.isTTY) {
    throw new UsageError(
      'A backup needs its passphrase: give --passphrase-file, or set ATTESTATION_WALLET_PASSPHRASE.',
    );
  }
  const noEcho = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: noEcho, terminal: true });
  terminal.on('SIGINT', () => process.exit(130));
  process.stderr.write('Backup passphrase: ');
  try {
    return await terminal.question('');
  } finally {
    terminal.close();
    process.stderr.write('\n');
  }
}
