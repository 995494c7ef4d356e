import { canonicalJson } from '../../../../base/canonical-json.ts';
import { asArray, isMap, type Json, type JsonObject } from '../../../../base/json.ts';
import { toDateTime } from '../../../dates.ts';
import { quote } from '../../../malformed.ts';
import type { Problem } from '../../../verdict.ts';
import { subjectsOf } from '../model/content.ts';
import { badModel, idOf, isUrl, versionOf } from '../model/model.ts';

const JWT_CLAIMS = ['iss', 'sub', 'aud', 'exp', 'nbf', 'iat', 'jti'];
/** The last second of the year 9999. */
const MAX_SECONDS = 253_402_300_799;
/** Open Badges sends the JOSE form as `JWT`, and the `ld` names are those of the form's drafts. */
const JOSE_TYPES = /^(application\/)?(jwt|vc(\+ld(\+json)?)?\+jwt)$/i;
const VC_CLAIM_TYPES = /^(application\/)?jwt$/i;

export interface TokenContent {
  credential: JsonObject;
  /** The token's own dates, named like a proof's options. */
  dates: JsonObject;
  problems: Problem[];
}

/** The credential in a token of either form, or nothing if the token is about something else. */
export function credentialIn(header: JsonObject, payload: JsonObject): TokenContent | undefined {
  const { vc } = payload;
  // Some libraries leave a 1.1 credential's members at the top as well, beside `vc`.
  const repeatsMembers = isMap(vc) && versionOf(payload) === '1.1';
  const isJose = '@context' in payload && !repeatsMembers;
  if (!isJose && !isMap(vc)) return undefined;
  const dates = datesOf(payload);
  const { vc: _, ...beside } = withoutJwtClaims(payload);
  const credential = isJose
    ? withoutJwtClaims(payload)
    : fromVcClaim(
        repeatsMembers ? { ...payload, vc: { ...beside, ...withoutAbsent(vc) } } : payload,
        dates,
      );

  const faults = [...faultsOf(header, payload, credential, isJose)];
  if (repeatsMembers)
    faults.push(
      ...contradictions(
        fromVcClaim({ ...payload, vc: { ...credential, ...beside } }, dates),
        credential,
      ),
    );
  const problems = faults.map(badModel);
  const issuer = idOf(credential.issuer);
  const other = [payload.iss, header.iss].find((iss) => iss !== undefined && iss !== issuer);
  if (issuer && other !== undefined) {
    const message = `The token is from ${quote(other)} but names ${quote(issuer)} as its issuer, so do not rely on it.`;
    problems.push({ reason: 'issuer-mismatch', message });
  }
  return { credential, dates, problems };
}

function withoutJwtClaims(payload: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(payload).filter(([name]) => !JWT_CLAIMS.includes(name)));
}

/** Otherwise two readers of one token could see two credentials. */
function* contradictions(repeated: JsonObject, credential: JsonObject): Generator<string> {
  for (const name of Object.keys(repeated)) {
    const [first, second] = [repeated[name], credential[name]].map((value) =>
      name === 'issuer' ? idOf(value) : canonicalJson(asArray(value)),
    );
    if (first !== second) yield `The token’s ${quote(name)} is not the one in its "vc" claim`;
  }
}

/** Data model 1.1, section 6.3.1: the token's claims stand for members that `vc` leaves out. */
function fromVcClaim({ vc, iss, sub, jti, status }: JsonObject, dates: JsonObject): JsonObject {
  const credential = withoutAbsent(vc as JsonObject);
  const { issuer, credentialSubject: subject } = credential;
  const isVersion1 = versionOf(credential) === '1.1';
  return withoutAbsent({
    ...(isVersion1 && {
      issuanceDate: dates.notBefore ?? dates.created,
      expirationDate: dates.expires,
    }),
    id: isUrl(jti) ? jti : undefined,
    ...credential,
    ...(isMap(status) && 'status_list' in status && { status }),
    issuer: isMap(issuer) ? withoutAbsent({ id: iss, ...issuer }) : (issuer ?? iss),
    credentialSubject:
      isUrl(sub) && (isMap(subject) || subject === undefined) ? { id: sub, ...subject } : subject,
  });
}

function* faultsOf(
  { typ = 'JWT' }: JsonObject,
  payload: JsonObject,
  credential: JsonObject,
  isJose: boolean,
): Generator<string> {
  if (typeof typ !== 'string' || !(isJose ? JOSE_TYPES : VC_CLAIM_TYPES).test(typ)) {
    yield `The token’s type ${quote(typ)} is not that of a credential in this form`;
  }
  if (isJose && ('vc' in payload || 'vp' in payload)) {
    yield 'A token that is itself a credential must have no "vc" or "vp" claim';
  }
  yield* timeFaultsOf(payload);
  if (isJose) return;
  const { jti, sub } = payload;
  if (jti !== undefined && credential.id !== undefined && jti !== credential.id) {
    yield 'The token’s "jti" is not the credential’s id';
  }
  const subjects = subjectsOf(credential);
  if (typeof sub === 'string' && subjects.length > 0 && !subjects.includes(sub)) {
    yield 'The token’s "sub" is not the credential’s subject';
  }
}

/** A token's own dates, named like a proof's options. */
export function datesOf({ iat, nbf, exp }: JsonObject): JsonObject {
  return withoutAbsent({ created: dateOf(iat), notBefore: dateOf(nbf), expires: dateOf(exp) });
}

export function* timeFaultsOf(payload: JsonObject): Generator<string> {
  for (const name of ['nbf', 'exp']) {
    if (name in payload && dateOf(payload[name]) === undefined) {
      yield `The token’s "${name}" is not a time in seconds`;
    }
  }
}

function dateOf(seconds: Json | undefined): string | undefined {
  const isTime = typeof seconds === 'number' && Math.abs(seconds) <= MAX_SECONDS;
  return isTime ? toDateTime(seconds * 1000) : undefined;
}

/** Issuers' libraries write a member that was left out as `null` or as empty text. */
function withoutAbsent(object: Record<string, Json | undefined>): JsonObject {
  return Object.fromEntries(
    Object.entries(object).filter((entry): entry is [string, Json] => (entry[1] ?? '') !== ''),
  );
}
