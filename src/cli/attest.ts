import { stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import * as dagJson from '@ipld/dag-json';
import { credentialsOf } from '../attest/attest.ts';
import { type Signed, signDrafts } from '../attest/draft.ts';
import { draftsAbout, fileAttributes, hashFile } from '../attest/file.ts';
import { readPem, signingKeyOf } from '../attest/signing-key.ts';
import { messageOf } from '../base/errors.ts';
import { parseServiceAddress } from '../credential/timestamp/addresses.ts';
import type { Value } from '../credential/verdict.ts';
import { print, UsageError, warn } from './command.ts';
import { describeFileFault, filesUnder, streamOf } from './verify/inputs.ts';
import { readFlagFile } from './verify/options.ts';

export const help = `Usage: attestation-wallet attest --signing-key FILE [OPTION]... FILE...

Signs the file_name, media_type, file_size and sha256 of each FILE under its raw
CID, and prints one credential a line. A folder stands for the files in it, and
"-" for standard input. Nothing is sent without --timestamp.

Options:
  --signing-key FILE    An Ed25519 key as PKCS #8 PEM, such as "keygen" writes
  --set NAME=TEXT       Sign this attribute of every file too (repeatable)
  --set-json NAME=JSON  The same for any DAG-JSON value; {"/":"CID"} is a link
  --timestamp           Get an OpenTimestamps proof. Each calendar learns your IP
                        address and the time, and nothing about the files
  --calendar URL        Use this calendar, not the usual four (repeatable)

Exit status: 0 if all is done, 1 if a file could not be read or no calendar
answered, 2 for a wrong call. What was signed is printed in any case.`;

const FLAGS = {
  'signing-key': { type: 'string', multiple: true },
  set: { type: 'string', multiple: true },
  'set-json': { type: 'string', multiple: true },
  timestamp: { type: 'boolean', default: false },
  calendar: { type: 'string', multiple: true },
} as const;

export async function run(args: string[]): Promise<number> {
  const { values, positionals: inputs } = parseArgs({
    args,
    options: FLAGS,
    allowPositionals: true,
  });
  const [keyPath, ...otherKeys] = values['signing-key'] ?? [];
  if (keyPath === undefined || otherKeys.length > 0)
    throw new UsageError('Give one --signing-key. "attestation-wallet keygen FILE" makes one.');
  if (inputs.length === 0) throw new UsageError('Name a file to attest.');
  if ([keyPath, ...inputs].filter((path) => path === '-').length > 1)
    throw new UsageError('Standard input can be read only once.');
  if (values.calendar && !values.timestamp) throw new UsageError('--calendar needs --timestamp.');
  const calendars = values.calendar && [...new Set(values.calendar.map(calendarOf))];
  const attributes = attributesOf(values.set, values['set-json']);
  const key = await signingKeyOf(
    await readFlagFile('signing-key', keyPath, (bytes) => readPem(new TextDecoder().decode(bytes))),
  );

  let exitCode = 0;
  const fail = (message: string): void => {
    warn(message);
    exitCode = 1;
  };
  const toStamp: Signed[] = [];
  for await (const path of pathsOf(inputs, fail)) {
    const hashed = await hashFile(streamOf(path)).catch((error: unknown) =>
      fail(`${path}: ${describeFileFault(error)}`),
    );
    if (!hashed) continue;
    const proposed = fileAttributes(hashed, path === '-' ? {} : { name: basename(path) });
    const drafts = draftsAbout(hashed.raw, { ...proposed, ...attributes });
    const signed = await signDrafts(drafts, key, new Date());
    if (values.timestamp) toStamp.push(...signed);
    else for (const { credential } of signed) await print(JSON.stringify(credential));
  }

  const { credentials, stamped, failures } = await credentialsOf(toStamp, { fetch, calendars });
  for (const credential of credentials) await print(JSON.stringify(credential));
  failures.forEach(warn);
  if (!stamped) fail('No calendar answered, so the credentials are signed but not stamped.');
  return exitCode;
}

async function* pathsOf(inputs: string[], fail: (message: string) => void): AsyncGenerator<string> {
  for (const input of inputs) {
    try {
      if (input === '-' || !(await stat(input)).isDirectory()) {
        yield input;
        continue;
      }
      let isEmpty = true;
      for await (const name of filesUnder(input)) {
        isEmpty = false;
        yield join(input, name);
      }
      if (isEmpty) fail(`${input}: This folder is empty.`);
    } catch (error) {
      fail(`${input}: ${describeFileFault(error)}`);
    }
  }
}

function attributesOf(texts: string[] = [], jsons: string[] = []): Record<string, Value> {
  const attributes = new Map<string, Value>();
  function add(flag: string, pair: string, parse: (text: string) => Value): void {
    const [, name, text = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (!name) throw new UsageError(`--${flag} takes NAME=VALUE, not "${pair}".`);
    if (attributes.has(name)) throw new UsageError(`"${name}" is set twice.`);
    try {
      attributes.set(name, parse(text));
    } catch (error) {
      throw new UsageError(`--${flag} ${name}: This is not DAG-JSON (${messageOf(error)}).`);
    }
  }
  for (const pair of texts) add('set', pair, String);
  for (const pair of jsons) add('set-json', pair, (text) => dagJson.parse(text.trim()));
  return Object.fromEntries(attributes);
}

function calendarOf(address: string): string {
  try {
    return parseServiceAddress(address);
  } catch (error) {
    throw new UsageError(`--calendar: ${messageOf(error)}`);
  }
}
