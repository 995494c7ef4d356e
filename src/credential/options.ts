import type { Bytes } from '../base/bytes.ts';
import { isMap } from '../base/json.ts';
import type { VerifyOptions } from './examination.ts';
import { isTrustList } from './trust-list.ts';

type Rule = [expected: string, holds: (value: unknown) => boolean];

const isText = (value: unknown): value is string => typeof value === 'string';
const isWebAddress = (value: unknown): boolean => isText(value) && /^https?:\/\/\S/i.test(value);

/** By tag, not by `instanceof`: the value may come from another realm. */
const hasTag = (value: unknown, tag: string): boolean =>
  Object.prototype.toString.call(value) === `[object ${tag}]`;

function listOf(holds: (item: unknown) => boolean): (value: unknown) => boolean {
  return (value) => Array.isArray(value) && Array.from(value).every(holds);
}

function isAnswer(value: unknown): boolean {
  if (!isMap(value)) return false;
  const { name, url, body, fetchedAt } = value;
  return [name, url, body].every(isText) && isText(fetchedAt) && !isNaN(Date.parse(fetchedAt));
}

/** A host as a URL gives it: a name, with its port if that is not the default. */
export function isHost(value: unknown): boolean {
  return isText(value) && /^(?:[\w.-]+|\[[\da-f:]+\])(?::\d+)?$/i.test(value);
}

const RULES: Record<keyof VerifyOptions, Rule> = {
  now: ['a valid Date', (value) => hasTag(value, 'Date') && !isNaN(Number(value))],
  file: ['a Blob or a Uint8Array', (value) => value instanceof Blob || hasTag(value, 'Uint8Array')],
  keys: ['an array of Uint8Array keys', listOf((key) => hasTag(key, 'Uint8Array'))],
  contexts: [
    'an object that holds parsed JSON-LD contexts by URL',
    (value) =>
      hasTag(value, 'Object') &&
      Object.values(value as object).every((context) => typeof context === 'object'),
  ],
  trustLists: [
    'an array of trust lists, each with a name, a kind and certificates as PEM',
    listOf(isTrustList),
  ],
  answers: ['an array of answers, each with name, url, fetchedAt and body', listOf(isAnswer)],
  fetch: ['a function', (value) => typeof value === 'function'],
  allowHosts: ['an array of hosts, such as "keys.example"', listOf(isHost)],
  blockExplorer: ['an http or https address', isWebAddress],
  calendars: ['an array of http or https addresses', listOf(isWebAddress)],
};

/** What `online && fetch` or an empty setting gives. A moment or a file has no such spelling but `null`. */
function isLeftOut(name: string, value: unknown): boolean {
  return value === null || (!['now', 'file'].includes(name) && (value === false || value === ''));
}

/**
 * Throws a `TypeError` that names the first option that is wrong, since a wrong one could pass for
 * a check that was made. Gives the options to use. Members that it does not know pass through.
 *
 * @example
 * checkOptions({ now: new Date(NaN) }); // TypeError: The option "now" must be a valid Date.
 */
export function checkOptions<Options extends VerifyOptions>(options: Options): Options {
  if (!hasTag(options, 'Object')) throw new TypeError('The options must be an object.');
  let checked = options;
  for (const [name, [expected, holds]] of Object.entries(RULES)) {
    const value: unknown = options[name as keyof VerifyOptions];
    if (value === undefined || holds(value)) continue;
    if (!isLeftOut(name, value)) throw new TypeError(`The option "${name}" must be ${expected}.`);
    checked = { ...checked, [name]: undefined };
  }
  // As a Blob, the file is hashed once for all the credentials.
  const { file } = checked;
  return ArrayBuffer.isView(file) ? { ...checked, file: new Blob([file as Bytes]) } : checked;
}
