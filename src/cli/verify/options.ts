import { openAsBlob } from 'node:fs';
import { access, constants, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { shareDownloads } from '../../base/download.ts';
import { CodedError } from '../../base/errors.ts';
import { isMap, type JsonObject } from '../../base/json.ts';
import { contextKey } from '../../credential/contexts/unversioned.ts';
import { parseKey } from '../../credential/decryption-key.ts';
import type { VerifyOptions } from '../../credential/examination.ts';
import { gather } from '../../credential/find-evidence.ts';
import { parseJson } from '../../credential/input/json.ts';
import { decodeText } from '../../credential/input/text.ts';
import { ByteWindow } from '../../credential/input/window.ts';
import { LIMITS } from '../../credential/limits.ts';
import { tooLarge } from '../../credential/malformed.ts';
import { isHost } from '../../credential/options.ts';
import { isTrustList, ownTrustList, type TrustList } from '../../credential/trust-list.ts';
import { UsageError } from '../command.ts';
import { describeFileFault, streamOf } from './inputs.ts';
import { passphrasesIn } from './passphrase.ts';

export interface Call {
  inputs: string[];
  json: boolean;
  options: VerifyOptions;
  /** To try on backups among the inputs. */
  passphrases?: string[];
  /** What a presentation must answer, when one is to be checked. */
  expected?: { challenge: string; domain: string };
}

const FLAGS = {
  json: { type: 'boolean', default: false },
  file: { type: 'string', multiple: true },
  trust: { type: 'string', multiple: true },
  key: { type: 'string', multiple: true },
  context: { type: 'string', multiple: true },
  'passphrase-file': { type: 'string' },
  at: { type: 'string' },
  online: { type: 'boolean', default: false },
  'allow-host': { type: 'string', multiple: true },
  calendar: { type: 'string', multiple: true },
  'block-explorer': { type: 'string' },
  challenge: { type: 'string' },
  domain: { type: 'string' },
} as const;

const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i;

/** Reads a flag's file. One that is missing or wrong makes the call wrong. */
export async function readFlagFile<T>(
  flag: string,
  path: string,
  parse: (bytes: Uint8Array) => T,
): Promise<T> {
  const file = new ByteWindow(streamOf(path));
  try {
    if (await file.reach(LIMITS.credentialBytes + 1)) throw tooLarge();
    return parse(file.bytes);
  } catch (error) {
    const fault = error instanceof CodedError ? error.message : describeFileFault(error);
    throw new UsageError(`--${flag} ${path}: ${fault}`);
  } finally {
    await file.close();
  }
}

/** A file on disk stays there. One that comes through a pipe has to be held whole. */
async function openFile(path: string): Promise<Blob> {
  try {
    if (path === '-' || !(await stat(path)).isFile()) return await gather(streamOf(path));
    await access(path, constants.R_OK);
    return await openAsBlob(path);
  } catch (error) {
    throw new UsageError(`--file ${path}: ${describeFileFault(error)}`);
  }
}

function readTrustList(path: string): Promise<TrustList> {
  return readFlagFile('trust', path, (bytes) => {
    const list = ownTrustList(basename(path), decodeText(bytes));
    if (isTrustList(list)) return list;
    throw new CodedError('not-certificates', 'This file holds no certificates as PEM.');
  });
}

function parseContext(bytes: Uint8Array): JsonObject {
  const context = parseJson(decodeText(bytes));
  if (isMap(context) && '@context' in context) return context;
  throw new UsageError('A JSON-LD context is an object with an "@context" member.');
}

async function readContext(pair: string): Promise<[string, JsonObject]> {
  // The URL may have a query, so the last "=" is the one that divides.
  const [, url, path] = /^(.+)=(.+)$/s.exec(pair) ?? [];
  if (!url || !path || !URL.canParse(url))
    throw new UsageError(`--context takes URL=FILE, not "${pair}".`);
  return [contextKey(url, path), await readFlagFile('context', path, parseContext)];
}

/** ISO 8601 only, and UTC where no zone is given: the same call means the same on any machine. */
function parseTime(text: string): Date {
  const [, day, time = '00:00', zone = 'Z'] = TIME.exec(text) ?? [];
  const moment = new Date(`${day}T${time}${zone.toUpperCase()}`);
  // Date reads 30 February as a day in March.
  if (Number.isNaN(moment.getTime()) || new Date(`${day}`).toISOString().slice(0, 10) !== day) {
    throw new UsageError(
      `--at takes a time such as 2025-03-01 or 2025-03-01T12:00:00Z, not "${text}".`,
    );
  }
  return moment;
}

function checkAddress(flag: string, address: string): string {
  if (/^https?:\/\//i.test(address) && URL.canParse(address)) return address;
  throw new UsageError(`--${flag} takes an http or https address, not "${address}".`);
}

function checkHost(host: string): string {
  if (isHost(host)) return host;
  throw new UsageError(`--allow-host takes a host such as keys.example, not "${host}".`);
}

/** A site chooses the challenge, and `parseArgs` takes one that starts with "-" only after "=". */
function joinChallenge(args: string[]): string[] {
  const at = args.indexOf('--challenge');
  if (at < 0 || at === args.length - 1 || args.slice(0, at).includes('--')) return args;
  return args.toSpliced(at, 2, `--challenge=${args[at + 1]}`);
}

export async function readCall(args: string[]): Promise<Call> {
  const { values, positionals: inputs } = parseArgs({
    args: joinChallenge(args),
    options: FLAGS,
    allowPositionals: true,
  });
  const {
    json,
    file = [],
    trust = [],
    key = [],
    context = [],
    at,
    online,
    calendar,
    challenge,
    domain,
  } = values;
  const explorer = values['block-explorer'];
  const allowHosts = values['allow-host'];
  const passphraseFile = values['passphrase-file'];
  if (inputs.length === 0)
    throw new UsageError('Name a file to verify, or "-" for standard input.');
  if (
    [...inputs, ...file, ...trust, ...key, passphraseFile].filter((path) => path === '-').length > 1
  ) {
    throw new UsageError('Standard input can be read only once.');
  }
  if (file.length > 1) throw new UsageError('--file takes one file; run the command for each.');
  if (!online && (calendar ?? explorer))
    throw new UsageError('--calendar and --block-explorer need --online.');
  if (!online && allowHosts) throw new UsageError('--allow-host needs --online.');
  if (challenge !== undefined || domain !== undefined) {
    if (!challenge || !domain)
      throw new UsageError('--challenge and --domain go together, each with a value.');
    if (inputs.length > 1) throw new UsageError('--challenge checks one presentation.');
  }

  const options: VerifyOptions = {
    now: at === undefined ? undefined : parseTime(at),
    file: file[0] === undefined ? undefined : await openFile(file[0]),
    trustLists: await Promise.all(trust.map(readTrustList)),
    keys: await Promise.all(
      key.map((path) => readFlagFile('key', path, (bytes) => parseKey(bytes).key)),
    ),
    contexts: Object.fromEntries(await Promise.all(context.map(readContext))),
    allowHosts: allowHosts?.map(checkHost),
    fetch: online ? shareDownloads(fetch) : undefined,
    calendars: calendar?.map((address) => checkAddress('calendar', address)),
    blockExplorer: explorer === undefined ? undefined : checkAddress('block-explorer', explorer),
  };
  return {
    inputs,
    json,
    options,
    passphrases: passphraseFile
      ? await readFlagFile('passphrase-file', passphraseFile, passphrasesIn)
      : undefined,
    expected: challenge && domain ? { challenge, domain } : undefined,
  };
}
