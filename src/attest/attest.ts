import type { ByteStream } from '../base/chunks.ts';
import type { Fetch } from '../base/download.ts';
import { isMap, type JsonObject } from '../base/json.ts';
import { asCredential } from '../credential/export.ts';
import { parseServiceAddress } from '../credential/timestamp/addresses.ts';
import type { SubmitOptions } from '../credential/timestamp/submit.ts';
import type { Value } from '../credential/verdict.ts';
import { type Signed, signDrafts } from './draft.ts';
import { readPem, signingKeyOf } from './signing-key.ts';
import { stampAll } from './stamp.ts';

export interface AttestOptions {
  /** An Ed25519 private key: the text of an unencrypted PKCS #8 PEM file. */
  signingKey: string;
  /** Signed as `file_name`, and its extension gives `media_type`. A `File` has its own. */
  name?: string;
  /** More to sign, each any IPLD value. One that has a proposed attribute's name replaces it. */
  attributes?: Record<string, Value>;
  /** The time that the attestations state. Now, by default. */
  now?: Date;
  /** Timestamps the attestations, through this function alone. Without it nothing is sent. */
  fetch?: Fetch;
  /** The OpenTimestamps calendars to send to, instead of the usual ones. */
  calendars?: string[];
}

export interface Attestations {
  /** One for each attribute, with any timestamp proof as its `evidence`. */
  credentials: JsonObject[];
  /** Whether they have a pending timestamp proof. */
  stamped: boolean;
  /** A sentence for each calendar that gave nothing. */
  failures: string[];
}

/**
 * Signs a file's `file_name`, `media_type`, `file_size` and `sha256`, and any other attributes, as
 * Authenticated Attributes credentials under its raw CID. The file is read once, in constant memory.
 * Rejects with a `TypeError` for a wrong argument, and with the `code` `bad-signing-key`,
 * `bad-statement` or `bad-address`. A calendar's failure is reported, and loses no credential.
 *
 * @example
 * const { credentials } = await attest(createReadStream('quay.jpg'), {
 *   signingKey: await readFile('byline.pem', 'utf8'),
 *   name: 'quay.jpg',
 *   attributes: { description: 'The quay at dawn' },
 * });
 * await writeFile('quay.json', JSON.stringify(credentials));
 */
export async function attest(
  file: Blob | Uint8Array | AsyncIterable<Uint8Array>,
  options: AttestOptions,
): Promise<Attestations> {
  const { signingKey, name, attributes, now, fetch, calendars } = checked(options);
  const key = await signingKeyOf(readPem(signingKey));
  const network = fetch && { fetch, calendars: calendars?.map(parseServiceAddress) };
  // A program that only verifies need not load the hasher and the table of media types.
  const { draftsAbout, fileAttributes, hashFile } = await import('./file.ts');
  const hashed = await hashFile(streamOf(file));
  const own: Partial<File> = file instanceof Blob ? file : {};
  const proposed = fileAttributes(hashed, { name: name ?? own.name, type: own.type });
  const drafts = draftsAbout(hashed.raw, { ...proposed, ...attributes });
  return credentialsOf(await signDrafts(drafts, key, now ?? new Date()), network);
}

/** Stamps them first, as one batch, if it is given a way to the calendars. */
export async function credentialsOf(
  signed: Signed[],
  network?: SubmitOptions,
): Promise<Attestations> {
  const records = signed.map(({ record }) => record);
  const { stamped, failures } = network ? await stampAll(records, network) : { failures: [] };
  const credentials =
    stamped?.map((record) => asCredential(record, { evidence: true })) ??
    signed.map(({ credential }) => credential);
  return { credentials, stamped: stamped !== undefined, failures };
}

function checked(options: AttestOptions): AttestOptions {
  const given = Object(options) as Record<string, unknown>;
  const rules: Record<keyof AttestOptions, [kind: string, holds: boolean]> = {
    signingKey: ['the text of a PEM file', typeof given.signingKey === 'string'],
    name: ['text', typeof given.name === 'string'],
    attributes: ['an object', isMap(given.attributes)],
    now: ['a Date', given.now instanceof Date],
    fetch: ['a function', typeof given.fetch === 'function'],
    calendars: [
      'a list of addresses, given with fetch',
      Array.isArray(given.calendars) && !!given.fetch,
    ],
  };
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(rules, name));
  if (unknown !== undefined) throw new TypeError(`There is no option "${unknown}".`);
  for (const [name, [kind, holds]] of Object.entries(rules)) {
    if (!holds && (given[name] !== undefined || name === 'signingKey'))
      throw new TypeError(`The option "${name}" must be ${kind}.`);
  }
  return options;
}

function streamOf(file: Blob | Uint8Array | AsyncIterable<Uint8Array>): ByteStream {
  if (file instanceof Blob) return file.stream();
  if (ArrayBuffer.isView(file)) return [file];
  if (Symbol.asyncIterator in Object(file)) return file;
  throw new TypeError('Give the file as bytes, a Blob or a stream of bytes.');
}
