import * as v from 'valibot';
import { asArray, isMap, type Json, type JsonObject } from '../base/json.ts';
import { type Accepted, acceptsHolderProof } from './accepted.ts';
import { ANYTHING, type Pattern, type Query, type Requirement, type Want } from './query.ts';
import { checked, malformed, MAX_WANTS, parseRequest, RequestError } from './request-error.ts';

const oneOrMany = <Item extends v.GenericSchema>(item: Item) =>
  v.pipe(v.unknown(), v.transform(asArray), v.array(item), v.nonEmpty());

/** A list that may be absent, one item, or hold further lists. */
const optionalList = <Item extends v.GenericSchema>(item: Item) =>
  v.optional(
    v.pipe(
      v.unknown(),
      v.transform((items) => asArray(items).flat()),
      v.array(item),
    ),
    [],
  );

/** A name, written as it is or as this member of an object. */
const named = (member: string) =>
  v.pipe(
    v.unknown(),
    v.transform((item) => (isMap(item) ? item[member] : item)),
    v.string(`Expected a string, or an object with "${member}"`),
  );

const ANY_ISSUER = '*';
const ISSUER_LIST = Symbol('a list of issuers');

// To fetch a list of recognised issuers would tell its host of the request, so the site checks that.
const Recognized = v.pipe(
  v.object({ recognizedIn: named('id') }),
  v.transform(() => ISSUER_LIST),
);
const Issuers = optionalList(v.union([named('id'), named('issuer'), Recognized]));
const Cryptosuites = optionalList(named('cryptosuite'));

const ByExample = v.object({
  credentialQuery: oneOrMany(
    v.object({
      example: v.optional(v.custom<JsonObject>(isMap, 'Expected an object'), {}),
      reason: v.optional(v.string()),
      acceptedIssuers: Issuers,
      trustedIssuer: Issuers,
      acceptedCryptosuites: Cryptosuites,
      acceptedEnvelopes: optionalList(named('mediaType')),
    }),
  ),
});

const Authentication = v.object({
  acceptedMethods: v.optional(v.array(named('method'))),
  acceptedCryptosuites: Cryptosuites,
});

const Request = v.object({
  query: oneOrMany(v.looseObject({ type: v.string(), group: v.optional(v.string()) })),
  challenge: v.pipe(v.string(), v.nonEmpty(), v.maxLength(4096)),
  domain: v.optional(v.string()),
});

const NEVER: Requirement = { any: [] };

/** Reads a W3C verifiable presentation request from the page at `origin`. */
export function readVcalm(text: string, origin: string): Query {
  const { query, challenge, domain = origin } = parseRequest(Request, text);
  if (domain !== origin && domain !== new URL(origin).host) {
    throw new RequestError('SecurityError', 'The domain must be this page’s own origin or host.');
  }
  if (!query.some(({ type }) => type === 'QueryByExample' || type === 'DIDAuthentication')) {
    throw malformed('it has no QueryByExample or DIDAuthentication query.');
  }

  const wants: Want[] = [];
  const groups = new Map<unknown, Requirement[]>();
  for (const entry of query) {
    const group = entry.group ?? entry;
    groups.set(group, [...(groups.get(group) ?? []), requirementOf(entry, wants)]);
  }
  if (wants.length > MAX_WANTS) throw malformed(`it has over ${MAX_WANTS} examples.`);
  const requirement = { any: Array.from(groups.values(), (all) => ({ all })) };
  return { protocol: 'vcalm', wants, requirement, challenge, domain };
}

function requirementOf(entry: { type: string }, wants: Want[]): Requirement {
  if (entry.type === 'DIDAuthentication') {
    const { acceptedMethods = ['key'], acceptedCryptosuites } = checked(Authentication, entry);
    const canSign = acceptsHolderProof(acceptedOf(acceptedCryptosuites, []));
    return canSign && acceptedMethods.includes('key') ? { all: [] } : NEVER;
  }
  if (entry.type !== 'QueryByExample') return NEVER;
  const any = checked(ByExample, entry).credentialQuery.map((asked) => {
    const given = [...asked.acceptedIssuers, ...asked.trustedIssuer];
    const issuers = given.filter((issuer) => typeof issuer === 'string');
    const hasIssuerList = given.includes(ISSUER_LIST);
    const restricted = issuers.length > 0 && !hasIssuerList && !issuers.includes(ANY_ISSUER);
    const want: Want = {
      pattern: patternOf(asked.example),
      sdJwtVcPattern: sdJwtVcPatternOf(asked.example),
      reason: asked.reason,
      accepted: acceptedOf(asked.acceptedCryptosuites, asked.acceptedEnvelopes),
      ...(restricted && { issuers }),
      ...(hasIssuerList && { hasIssuerList }),
    };
    return { want: wants.push(want) - 1 };
  });
  return { any };
}

/** A site that names any mechanism has named all that it can check. */
function acceptedOf(cryptosuites: string[], envelopes: string[]): Accepted {
  return cryptosuites.length + envelopes.length > 0 ? { cryptosuites, envelopes } : {};
}

function patternOf(example: Json, name?: string): Pattern {
  if (example === '') return ANYTHING;
  if (Array.isArray(example)) {
    const items = example.map((item) => patternOf(item));
    // A thing has one id, so several are alternatives: the CIDs that one file goes by.
    return name === 'id' ? { any: items } : { all: items };
  }
  if (!isMap(example)) return { equals: example };
  return {
    all: Object.entries(example)
      .filter(([member, value]) => !isBlankSubject(member, value))
      .map(([member, value]) => ({ member, matches: patternOf(value, member) })),
  };
}

/** An SD-JWT VC has no context, has `vct`, `iss` and `sub`, and makes its claims at the top. */
function sdJwtVcPatternOf(example: JsonObject): Pattern {
  const { '@context': _, type, issuer, credentialSubject, ...others } = example;
  const at = (member: string, value: Json | undefined): Pattern[] =>
    value === undefined ? [] : [{ member, matches: patternOf(value, 'id') }];
  const types = asArray(type)
    .filter((name) => name !== 'VerifiableCredential')
    .map((name) => ({ any: [...at('vct', name), ...at('aka_vcts', name)] }));
  const subjects = asArray(credentialSubject).flatMap((subject) => {
    if (!isMap(subject)) return at('sub', subject);
    const { id, ...claims } = subject;
    return [...at('sub', id), patternOf(claims)];
  });
  return {
    all: [...at('vct', ''), ...types, ...at('iss', issuer), ...subjects, patternOf(others)],
  };
}

/** Every credential has a subject, so an empty one asks for none of its claims, not for all. */
function isBlankSubject(member: string, value: Json): boolean {
  const isBlank = (subject: Json): boolean => isMap(subject) && Object.keys(subject).length === 0;
  return member === 'credentialSubject' && asArray(value).every(isBlank);
}
