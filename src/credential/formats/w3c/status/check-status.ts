import { asArray, isMap, type Json, type JsonObject } from '../../../../base/json.ts';
import { checkValidity } from '../../../dates.ts';
import type { Answer } from '../../../examination.ts';
import { quote } from '../../../malformed.ts';
import { withoutFragment } from '../../../online/addresses.ts';
import { askForConsent, type Lookup } from '../../../online/answers.ts';
import type { Environment } from '../../../online/environment.ts';
import { dayOf } from '../../../online/stored-answers.ts';
import type { Outcome, Problem, Warning } from '../../../verdict.ts';
import { checkToken, type Token } from '../jwt/token.ts';
import { idOf, typesOf } from '../model/model.ts';
import { namesTokenList, statusEntriesOf } from '../model/status-entries.ts';
import { attempt, CheckFailure } from '../proof/check-failure.ts';
import { unusable } from './bitstring.ts';
import {
  type Entry,
  LIST_TYPES,
  type Reading,
  readStatusList,
  type StatusSource,
} from './status-list.ts';
import { tokenListSource } from './token-status-list.ts';

const MAX_ENTRIES = 8;
const MAX_ENTRY_BITS = 32;
const MAX_LIST_DOWNLOAD_BYTES = 4 * 1024 * 1024;

export interface StatusFindings {
  outcome: Outcome;
  problems: Problem[];
  warnings: Warning[];
  /** When the oldest of the lists that were read was fetched. */
  checkedAt?: string;
}

/**
 * `credential` must be signed content. Anyone can sign, so the addresses that it names are asked
 * without further consent only if `isIssuers`: the key that signed it is known to be its issuer's.
 */
export async function checkStatus(
  credential: JsonObject,
  isIssuers: boolean,
  environment: Environment,
): Promise<StatusFindings> {
  const sources = statusSourcesOf(credential, environment);
  const { status, issuer } = credential;
  if (namesTokenList(status)) {
    const expected = { controller: idOf(issuer), purpose: 'assertionMethod' } as const;
    const checkSigner = async (list: Token): Promise<Problem[]> =>
      (await checkToken(list, expected, environment)).problems;
    sources.push(() => tokenListSource(status, checkSigner, environment.now));
  }
  const findings = await checkSources(sources, isIssuers, environment);
  findings.warnings.push(...unreadMessages(credential));
  return findings;
}

/** Each throws `CheckFailure` for an entry that names no list of a known kind. */
export function statusSourcesOf(
  credential: JsonObject,
  environment: Environment,
): (() => StatusSource)[] {
  const issuer = idOf(credential.issuer);
  return statusEntriesOf(credential).map((written) => () => {
    const entry = readEntry(written);
    return { url: entry.url, read: (answer) => readStatusList(answer, entry, issuer, environment) };
  });
}

/** The same as `checkStatus`, for lists of any kind. */
export async function checkSources(
  sources: (() => StatusSource)[],
  isIssuers: boolean,
  environment: Environment,
): Promise<StatusFindings> {
  const results: (Reading | CheckFailure)[] = [];
  for (const source of sources.slice(0, MAX_ENTRIES)) {
    results.push(await attempt(() => checkSource(source(), isIssuers, environment)));
  }
  if (sources.length > MAX_ENTRIES) results.push(unusable(`It names over ${MAX_ENTRIES} lists.`));

  const readings = results.filter((result): result is Reading => !(result instanceof CheckFailure));
  const against = readings.filter(({ set, purpose }) => set && purpose).map(problemOf);
  const open = results.filter((result) => result instanceof CheckFailure);
  if (readings.some(({ set, purpose }) => set && !purpose))
    open.push(unusable('Its list gives it a status that only its issuer can explain; ask them.'));
  return {
    outcome:
      against.length > 0
        ? 'fail'
        : open.length > 0
          ? 'unknown'
          : sources.length > 0
            ? 'pass'
            : 'none',
    problems: [
      ...against,
      ...open.map(({ code, message }) => ({
        reason: code,
        message: `Whether it has been withdrawn is not known. ${message}`,
      })),
    ],
    warnings: readings.flatMap(({ warnings }) => warnings),
    checkedAt: readings.map(({ answer }) => answer.fetchedAt).sort()[0],
  };
}

export function unreadMessages({ credentialStatus }: JsonObject): Warning[] {
  if (!asArray(credentialStatus).some((entry) => isMap(entry) && entry.statusPurpose === 'message'))
    return [];
  const message =
    'Its issuer publishes status messages about it, which are not read here; ask the issuer what they say.';
  return [{ code: 'status-message-unread', message }];
}

function readEntry(entry: Json): Entry {
  const types = typesOf(entry);
  const listType = types.map((type) => LIST_TYPES.get(type)).find(Boolean);
  if (!isMap(entry) || !listType) {
    throw unusable(`Its kind of status, ${quote(types.join(', '))}, is not supported.`);
  }
  const { statusPurpose: purpose, statusListCredential, statusListIndex, statusSize = 1 } = entry;
  if (purpose !== 'revocation' && purpose !== 'suspension') {
    throw unusable(`Its status has the unknown purpose ${quote(purpose)}.`);
  }
  const url = idOf(statusListCredential);
  const [index, size] = [statusListIndex, statusSize].map(toCount);
  if (!url || index === undefined || !size || size > MAX_ENTRY_BITS) {
    throw unusable('Its status entry does not name a list and a place in it.');
  }
  return { url: withoutFragment(url), listType, purpose, index, size };
}

function toCount(value: Json | undefined): number | undefined {
  const isCount =
    (typeof value === 'string' || typeof value === 'number') && /^\d{1,12}$/.test(`${value}`);
  return isCount ? Number(value) : undefined;
}

/**
 * Reads the newest list that can be relied on. One that cannot never displaces the last answer,
 * unless only its dates are off and it has the entry set: then an older all-clear is in doubt.
 */
async function checkSource(
  { url, accept, read }: StatusSource,
  isIssuers: boolean,
  environment: Environment,
): Promise<Reading> {
  const { answers } = environment;
  const lookup = await answers.lookUp(url, {
    maxBytes: MAX_LIST_DOWNLOAD_BYTES,
    accept,
    isIssuers,
  });
  let { failure } = lookup;
  let untimely: Answer | undefined;
  for (const answer of lookup.answers) {
    const reading = await attempt(() => read(answer));
    if (reading instanceof CheckFailure) {
      failure ??= reading.message;
      continue;
    }
    const timely = whileValid(reading, lookup, environment.now);
    if ('reason' in timely) {
      failure ??= `The list does not verify (${timely.reason}).`;
      if (reading.set) untimely ??= answer;
      continue;
    }
    if (untimely && !reading.set) break;
    answers.keep(timely);
    if (failure) reading.warnings.push(staleWarning(failure, timely));
    return { ...reading, answer: timely };
  }
  if (untimely) answers.keep(untimely);
  const advice = lookup.withheld && askForConsent('Its status list', lookup.withheld);
  throw unusable(failure ?? advice ?? 'Check it online.');
}

/**
 * The answer, dated so that its list was valid then, or what speaks against its dates. A server that
 * signs on request does so after the check began, perhaps long after. Such an answer is dated by its
 * arrival, so that it reads the same when it is judged again offline.
 */
function whileValid({ answer, period }: Reading, { fresh }: Lookup, now: Date): Answer | Problem {
  const faultAt = (moment: Date): Problem | undefined => checkValidity(period, moment).problems[0];
  const fetchedAt = new Date(answer.fetchedAt);
  // A backup can give an answer any date, or none.
  const fault = faultAt(Number.isNaN(fetchedAt.getTime()) ? now : fetchedAt);
  if (!fault || !faultAt(now)) return answer;
  if (fresh?.answer !== answer || faultAt(fresh.arrivedAt)) return fault;
  return { ...answer, fetchedAt: fresh.arrivedAt.toISOString() };
}

function staleWarning(failure: string, answer: Answer): Warning {
  const message = `${failure} The status shown is that of ${dayOf(answer)}.`;
  return { code: 'status-not-refreshed', message };
}

function problemOf({ purpose, answer }: Reading): Problem {
  const list = `The status list of ${dayOf(answer)}`;
  return purpose === 'revocation'
    ? { reason: 'revoked', message: `${list} shows it as revoked, so do not rely on it.` }
    : { reason: 'suspended', message: `${list} shows it as suspended; check it again later.` };
}
