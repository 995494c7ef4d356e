import * as dagJson from '@ipld/dag-json';
import { isMap } from '../../base/json.ts';
import type { Details } from '../../credential/examination.ts';
import type { Status, Verdict } from '../../credential/verdict.ts';
import { safe } from '../command.ts';

export interface Result {
  /** The path as given. */
  input: string;
  /** Where in a bundle, a ZIP or a folder. */
  place?: string;
  verdict: Verdict;
  details?: Details;
}

const MARKS: Record<Status, string> = {
  verified: '✓',
  invalid: '✗',
  unverifiable: '?',
  malformed: '!',
};
const LONGEST_VALUE = 400;

/** Valid in JSON as they are, but a terminal may obey or hide them. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

function escapeUnits(character: string): string {
  return character.replace(
    /[^]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/**
 * DAG-JSON. The library writes only links and numbers: it takes some maps for links, and runs out
 * of memory on large bytes.
 */
function toDagJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(toDagJson).join(',')}]`;
  if (value instanceof Uint8Array) {
    return `{"/":{"bytes":"${Buffer.from(value).toString('base64').replace(/==?$/, '')}"}}`;
  }
  if (isMap(value)) {
    const members = Object.entries(value).filter(([, member]) => member !== undefined);
    return `{${members.map(([key, member]) => `${JSON.stringify(key)}:${toDagJson(member)}`).join(',')}}`;
  }
  const plain = typeof value === 'string' || typeof value === 'boolean' || value === null;
  return plain ? JSON.stringify(value) : dagJson.stringify(value);
}

export function asJsonLine({ input, place, verdict, details }: Result): string {
  return toDagJson({
    input,
    place,
    ...verdict,
    timestamp: details?.timestamp,
    remoteManifest: details?.remoteManifest,
    needsConsent: details?.needsConsent,
  }).replace(UNPRINTABLE, escapeUnits);
}

function shorten(text: string): string {
  if (text.length <= LONGEST_VALUE) return text;
  return `${text.slice(0, LONGEST_VALUE)}… (${text.length - LONGEST_VALUE} more characters with --json)`;
}

function* rowsOf(verdict: Verdict, details?: Details): Generator<[string, string]> {
  const { status, issuer, signer, subjects, claims, unsigned, warnings, checks } = verdict;
  // Only a verified credential's words are known to be its issuer's.
  const proven = status === 'verified';
  const stated = (text: string): string => (proven ? text : `${text} (as stated)`);
  if (issuer) yield ['Issuer', stated(issuer)];
  if (signer)
    yield [
      'Signer',
      `${signer.name} (${signer.list ? `confirmed by ${signer.list}` : 'as stated'})`,
    ];
  for (const subject of subjects) yield ['Subject', stated(subject)];
  if (claims.length === 0 && details?.attribute) yield ['Attribute', stated(details.attribute)];
  for (const { subject, attribute, value } of claims) {
    const about = subjects.length > 1 && subject ? ` (of ${subject})` : '';
    yield ['Claim', `${attribute}${about} = ${toDagJson(value)}`];
  }
  if (proven && details?.claimedTime) yield ['Signed', `${details.claimedTime}, says the signer`];
  if (details?.timestamp && checks.timestamp !== 'fail')
    yield ['Timestamp', details.timestamp.message];
  if (unsigned.length > 0) yield ['Unsigned', unsigned.join(', ')];
  for (const { message } of warnings) yield ['Warning', message];
  if (status === 'unverifiable')
    for (const address of details?.onlineChecks ?? [])
      yield ['Depends on', `${address} (asked only with --online)`];
  for (const address of details?.needsConsent ?? [])
    yield ['Not asked', `${address} (needs --online --allow-host ${new URL(address).host})`];
  const made = Object.entries(checks).filter(([, outcome]) => outcome !== 'none');
  if (status !== 'malformed') yield ['Checks', made.map((check) => check.join(' ')).join(', ')];
}

export function headline({ input, place, verdict: { status, reason } }: Result): string {
  return `${MARKS[status]} ${status}${reason ? ` (${reason})` : ''}: ${safe(place ? `${input}, ${place}` : input)}`;
}

export function asText(result: Result): string {
  const { verdict, details } = result;
  return [
    headline(result),
    `  ${safe(verdict.message)}`,
    ...Array.from(
      rowsOf(verdict, details),
      ([label, text]) => `  ${label.padEnd(10)} ${safe(shorten(text))}`,
    ),
    '',
  ].join('\n');
}

export function summarise(counts: Map<Status, number>): string {
  const statuses = Object.keys(MARKS) as Status[];
  return statuses
    .flatMap((status) => (counts.has(status) ? `${counts.get(status)} ${status}` : []))
    .join(', ');
}
