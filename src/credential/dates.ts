import type { Json, JsonObject } from '../base/json.ts';
import type { Outcome, Problem } from './verdict.ts';

const DATE_TIME =
  /^(-?\d{4,6})-(\d\d-\d\d)T(\d\d:\d\d:\d\d)(\.\d+)?(Z|[+-](?:0\d|1[0-4]):[0-5]\d)?$/;
/** Nearly every date, and one that all engines read alike. */
const PLAIN_DATE_TIME =
  /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3])(?::[0-5]\d){2}Z$/;

/** How far an issuer's clock may run ahead of ours. An end date gets no such grace. */
export const CLOCK_SKEW_MS = 5 * 60 * 1000;

/** An XML Schema `dateTime` in milliseconds. One without an offset is in UTC, as the model says. */
export function parseDateTime(value: Json | undefined): number | undefined {
  if (typeof value !== 'string') return undefined;
  if (PLAIN_DATE_TIME.test(value)) return Date.parse(value);
  const match = DATE_TIME.exec(value);
  if (!match) return undefined;
  const [, year = '', monthAndDay, time, fraction = '', offset = 'Z'] = match;
  const sign = year.startsWith('-') ? '-' : '+';
  const day = `${/^\d{4}$/.test(year) ? year : sign + year.replace('-', '').padStart(6, '0')}-${monthAndDay}`;
  // Some engines read 30 February as a day in March.
  const dayOfMonth = Number(day.slice(-2));
  if (dayOfMonth > 28 && new Date(`${day}T00:00:00Z`).getUTCDate() !== dayOfMonth) return undefined;
  const moment = Date.parse(`${day}T${time}${fraction.slice(0, 4)}${offset}`);
  return Number.isNaN(moment) ? undefined : moment;
}

export function toDateTime(moment: number): string {
  return new Date(moment).toISOString().replace('.000Z', 'Z');
}

export interface Period {
  validFrom?: string;
  validUntil?: string;
}

/**
 * The narrowest period that a credential and its proof state. Both models' names count in either
 * model: under an RDF proof, anyone can rewrite a credential from one model to the other.
 */
export function periodOf(credential: JsonObject, proofOptions: JsonObject = {}): Period {
  const moments = (...values: (Json | undefined)[]): number[] =>
    values
      .flat()
      .map(parseDateTime)
      .filter((moment) => moment !== undefined)
      .sort((a, b) => a - b);
  const from = moments(credential.validFrom, credential.issuanceDate, proofOptions.notBefore).at(
    -1,
  );
  const [until] = moments(credential.validUntil, credential.expirationDate, proofOptions.expires);
  return {
    ...(from !== undefined && { validFrom: toDateTime(from) }),
    ...(until !== undefined && { validUntil: toDateTime(until) }),
  };
}

export function checkValidity(
  { validFrom, validUntil }: Period,
  now: Date,
): { outcome: Outcome; problems: Problem[] } {
  if (validUntil && now > new Date(validUntil)) {
    const message = `It expired on ${validUntil}; ask its issuer for a new one.`;
    return { outcome: 'fail', problems: [{ reason: 'expired', message }] };
  }
  if (validFrom && now.getTime() + CLOCK_SKEW_MS < Date.parse(validFrom)) {
    const message = `It is not valid before ${validFrom}; wait until then, or check the clock.`;
    return { outcome: 'fail', problems: [{ reason: 'not-yet-valid', message }] };
  }
  return { outcome: validFrom || validUntil ? 'pass' : 'none', problems: [] };
}
