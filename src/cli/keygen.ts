import { writeFile } from 'node:fs/promises';
import { parseArgs } from 'node:util';
import { issuerOfSeed, newSeed, writePem } from '../attest/signing-key.ts';
import { CodedError, messageOf } from '../base/errors.ts';
import { print, UsageError } from './command.ts';

export const help = `Usage: attestation-wallet keygen FILE

Writes a new Ed25519 signing key to FILE, as PKCS #8 PEM that only you can read,
and prints the identifier by which others will know it. It never replaces a file.
The key is not encrypted: whoever has the file can sign as you.

Exits with 0, with 1 if the file cannot be written, and with 2 for a wrong call.`;

export async function run(args: string[]): Promise<number> {
  const [path, ...others] = parseArgs({ args, allowPositionals: true }).positionals;
  if (!path || path === '-' || others.length > 0) throw new UsageError('Name one file to write.');
  const seed = newSeed();
  try {
    await writeFile(path, writePem(seed), { flag: 'wx', mode: 0o600, flush: true });
  } catch (cause) {
    const exists = (cause as NodeJS.ErrnoException).code === 'EEXIST';
    const fault = exists
      ? 'exists already, and was left as it is'
      : `could not be written (${messageOf(cause)})`;
    throw new CodedError('not-written', `${path} ${fault}.`, { cause });
  }
  await print(await issuerOfSeed(seed));
  return 0;
}
