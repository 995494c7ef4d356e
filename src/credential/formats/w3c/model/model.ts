import { asArray, isMap, type Json, type JsonObject } from '../../../../base/json.ts';
import { parseDateTime } from '../../../dates.ts';
import { quote } from '../../../malformed.ts';
import type { Problem } from '../../../verdict.ts';

const BASE_CONTEXTS = {
  '1.1': 'https://www.w3.org/2018/credentials/v1',
  '2.0': 'https://www.w3.org/ns/credentials/v2',
};

type Version = keyof typeof BASE_CONTEXTS;

const DATES = { '1.1': ['issuanceDate', 'expirationDate'], '2.0': ['validFrom', 'validUntil'] };

/** Members whose entries need a `type`, and the models in which they need an `id` as well. */
const TYPED_MEMBERS = Object.entries<Version[]>({
  credentialStatus: ['1.1'],
  credentialSchema: ['1.1', '2.0'],
  refreshService: ['1.1'],
  termsOfUse: [],
  evidence: [],
  proof: [],
});

export function versionOf(credential: JsonObject): Version | undefined {
  const [first] = asArray(credential['@context']);
  return (['1.1', '2.0'] as const).find((version) => BASE_CONTEXTS[version] === first);
}

export function isUrl(value: Json | undefined): value is string {
  return typeof value === 'string' && /^[a-z][a-z\d+.-]*:[^\s\p{Cc}]+$/iu.test(value);
}

/** The identifier of something that may be written as a URL or as an object with an `id`. */
export function idOf(value: Json | undefined): string | undefined {
  const id = isMap(value) ? value.id : value;
  return isUrl(id) ? id : undefined;
}

export function typesOf(value: Json | undefined): string[] {
  return isMap(value) ? asArray(value.type).filter((type) => typeof type === 'string') : [];
}

/**
 * The first way in which a credential departs from its data model, without reading contexts. In an
 * excerpt, the holder may have withheld all that is said of a subject.
 */
export function checkModel(
  credential: JsonObject,
  { isExcerpt = false } = {},
): Problem | undefined {
  const [fault] = faultsOf(credential, isExcerpt);
  return fault === undefined ? undefined : badModel(fault);
}

export function badModel(fault: string): Problem {
  return { reason: 'bad-model', message: `${fault}; ask its issuer for a corrected credential.` };
}

function* faultsOf(credential: JsonObject, isExcerpt: boolean): Generator<string> {
  const version = versionOf(credential);
  if (!version) {
    yield 'Its "@context" does not begin with that of data model 1.1 or 2.0';
    return;
  }
  for (const context of asArray(credential['@context'])) {
    if (!isUrl(context) && !isMap(context)) yield `Its context ${quote(context)} is not a URL`;
  }
  if (!isTyped(credential) || !typesOf(credential).includes('VerifiableCredential')) {
    yield 'Its "type" must be a list of names that includes "VerifiableCredential"';
  }
  yield* idFaults(credential, 'credential');
  if (credential.issuer === undefined) yield 'It names no "issuer"';
  if (!idOf(credential.issuer)) {
    yield `Its issuer ${quote(credential.issuer)} is neither a URL nor an object whose "id" is one`;
  }
  yield* subjectFaults(credential, version, isExcerpt);
  yield* dateFaults(credential, version);
  yield* entryFaults(credential, version);
  if (version === '2.0') {
    yield* textFaults(credential, 'Its');
    if (isMap(credential.issuer)) yield* textFaults(credential.issuer, 'Its issuer’s');
  }
}

function isTyped(entry: JsonObject): boolean {
  const types = asArray(entry.type);
  return types.length > 0 && types.every((type) => typeof type === 'string' && type !== '');
}

function* idFaults({ id }: JsonObject, owner: string): Generator<string> {
  if (id !== undefined && !isUrl(id)) yield `The ${owner} id ${quote(id)} is not one URL`;
}

function* subjectFaults(
  { credentialSubject }: JsonObject,
  version: Version,
  isExcerpt: boolean,
): Generator<string> {
  const subjects = asArray(credentialSubject);
  if (subjects.length === 0) yield 'It has no "credentialSubject"';
  for (const subject of subjects) {
    if (version === '1.1' && isUrl(subject)) continue;
    if (isMap(subject) && (isExcerpt || Object.keys(subject).length > 0))
      yield* idFaults(subject, 'subject');
    else yield 'Each "credentialSubject" must be an object that says something';
  }
}

function* dateFaults(credential: JsonObject, version: Version): Generator<string> {
  if (version === '1.1' && credential.issuanceDate === undefined) yield 'It has no "issuanceDate"';
  for (const name of DATES[version]) {
    const value = credential[name];
    if (value !== undefined && parseDateTime(value) === undefined) {
      yield `Its "${name}" ${quote(value)} is not one date and time, like 2030-01-31T12:00:00Z`;
    }
  }
  const [from = -Infinity, until = Infinity] = DATES[version].map((name) =>
    parseDateTime(credential[name]),
  );
  if (version === '2.0' && from > until) yield 'Its "validUntil" is before its "validFrom"';
}

function* entryFaults(credential: JsonObject, version: Version): Generator<string> {
  for (const [member, needsId] of TYPED_MEMBERS) {
    for (const entry of asArray(credential[member])) {
      if (!isMap(entry) || !isTyped(entry)) {
        yield `Each "${member}" must be an object with a "type"`;
      } else if (entry.id === undefined && needsId.includes(version)) {
        yield `Each "${member}" must have an "id"`;
      } else {
        yield* idFaults(entry, `"${member}" entry’s`);
      }
    }
  }
}

function* textFaults(owner: JsonObject, whose: string): Generator<string> {
  const isText = (text: Json): boolean =>
    typeof text === 'string' ||
    (isMap(text) &&
      '@value' in text &&
      Object.entries(text).every(
        ([key, part]) => /^@(value|language|direction)$/.test(key) && typeof part === 'string',
      ));
  for (const member of ['name', 'description']) {
    const value = owner[member];
    if (!asArray(value).every(isText) && !isLanguageMap(value)) {
      yield `${whose} "${member}" must be text, with at most a language and a direction`;
    }
  }
}

export const LANGUAGE_TAG = /^[a-z]{1,8}(-[a-z\d]{1,8})*$/i;

/** Text by language tag, such as `{"en": "Press card", "fr": "Carte de presse"}`. */
export function isLanguageMap(value: Json | undefined): value is Record<string, string> {
  return (
    isMap(value) &&
    Object.entries(value).every(
      ([tag, text]) =>
        /^[a-z]{2,3}(-|$)/i.test(tag) && LANGUAGE_TAG.test(tag) && typeof text === 'string',
    )
  );
}
