import { asArray, isMap, type Json, type JsonObject } from '../../../base/json.ts';
import type { ClaimPath, Details } from '../../examination.ts';
import { notACredential, quote } from '../../malformed.ts';
import type { Claim, Problem, Warning } from '../../verdict.ts';
import { credentialIn, datesOf, timeFaultsOf } from '../w3c/jwt/credential.ts';
import type { Token } from '../w3c/jwt/token.ts';
import { claimsOf, describe, outlineOf, subjectsOf } from '../w3c/model/content.ts';
import { badModel, checkModel, idOf, isUrl, typesOf } from '../w3c/model/model.ts';
import { SD_JWT_TYPE } from './envelope.ts';
import { titleOf } from './title.ts';

/** A verifier judges the token by these, so no holder may withhold them (RFC 9901, section 9.7). */
const JUDGED_CLAIMS = ['iss', 'nbf', 'exp', 'cnf', 'status', 'vct', 'vct#integrity', 'aka_vcts'];
/** These are about the token, and say nothing of its subject. */
const TOKEN_CLAIMS = [...JUDGED_CLAIMS, 'iat', 'jti', 'aud'];
const JUDGED_MEMBERS = [
  ...['@context', 'type', 'credentialStatus', 'termsOfUse', 'nonTransferable'],
  ...['validFrom', 'validUntil', 'issuanceDate', 'expirationDate'],
];
/** Their entries are against the data model without a `type`, and some without an `id`. */
const TYPED_MEMBERS = ['credentialSchema', 'refreshService', 'evidence'];
const CREDENTIAL_TYPE = /^(application\/)?(dc|vc)\+sd-jwt$/i;

/** What a restored payload says, under its data model. None of it is verified yet. */
export interface Content {
  model: 'sd-jwt-vc' | 'w3c' | 'none';
  /** What requests are matched against, and what is left of that while its signature is unproven. */
  document: JsonObject;
  outline: JsonObject;
  issuer?: string;
  types: string[];
  subjects: string[];
  claims: Claim[];
  description: Pick<Details, 'id' | 'name' | 'description' | 'issuerName' | 'nonTransferable'>;
  /** The token's own dates, named like a proof's options. */
  dates: JsonObject;
  problems: Problem[];
  warnings: Warning[];
  /** Where a place in the payload lies in `document`. */
  pathOf: (path: ClaimPath) => ClaimPath;
  /** Whether the claim at this place in the payload must leave with the one that holds it. */
  isRequired: (path: ClaimPath) => boolean;
}

/** Throws `Malformed` for a token that is signed for some other use. */
export function contentOf({ header, payload: signed }: Token, payload: JsonObject): Content {
  const { typ = 'JWT', ...untyped } = header;
  const isDeclared = typeof typ === 'string' && SD_JWT_TYPE.test(typ);
  // Anyone can put a tilde after an ID token or a status list.
  if (!isDeclared && !(typeof typ === 'string' && /^(application\/)?(vc\+)?jwt$/i.test(typ)))
    throw notACredential(`This token is of the type ${quote(typ)}, and so no credential`);

  const standard = asW3c(untyped, payload);
  if (standard && !('vct' in payload && standard.problems.some(isModelFault))) return standard;
  if (!isDeclared && !['vct', '_sd', '_sd_alg'].some((name) => name in signed))
    throw notACredential('This token holds no credential');
  return asClaims(typ, payload);
}

function isModelFault({ reason }: Problem): boolean {
  return reason === 'bad-model';
}

function asW3c(header: JsonObject, payload: JsonObject): Content | undefined {
  const { credential, dates = {}, problems = [] } = credentialIn(header, payload) ?? {};
  if (!credential) return undefined;
  const hasVcClaim = isMap(payload.vc);
  const pathOf = (path: ClaimPath): ClaimPath =>
    hasVcClaim && path[0] === 'vc' ? path.slice(1) : path;
  const id = idOf(credential);
  return {
    model: 'w3c',
    document: credential,
    outline: outlineOf(credential),
    issuer: idOf(credential.issuer),
    types: [...typesOf(credential), ...vctsOf(payload)],
    subjects: subjectsOf(credential),
    claims: claimsOf(credential),
    description: { ...(id && { id }), ...describe(credential) },
    dates,
    problems: [checkModel(withSubjectsFilled(credential)) ?? [], problems].flat(),
    warnings: [],
    pathOf,
    // With a `vc` claim, `iat` may be all that gives the credential its `issuanceDate`.
    isRequired: (path) =>
      isJudged(path, payload) ||
      (hasVcClaim && path[0] === 'iat' && !('nbf' in payload)) ||
      isRequiredByModel(pathOf(path)),
  };
}

/** The model wants a subject that says something, but its holder may have withheld all of that. */
function withSubjectsFilled(credential: JsonObject): JsonObject {
  const subjects = asArray(credential.credentialSubject);
  const filled = subjects.map((one) => (isMap(one) ? { withheld: true, ...one } : one));
  return { ...credential, credentialSubject: filled };
}

/** A `status` that is no object names no list. It is a claim like any other, such as "refugee". */
function isJudged([name]: ClaimPath, { status }: JsonObject): boolean {
  return name === 'status' ? isMap(status) : JUDGED_CLAIMS.includes(String(name));
}

function isRequiredByModel(path: ClaimPath): boolean {
  const [member, inner, ...deeper] = path.filter((step) => typeof step === 'string');
  if (member === undefined || JUDGED_MEMBERS.includes(member)) return true;
  if (member === 'credentialSubject') return inner === undefined || inner === 'nonTransferable';
  if (member === 'issuer') return inner === undefined || inner === 'id';
  return TYPED_MEMBERS.includes(member) && deeper.length === 0 && /^(id|type)$/.test(inner ?? '');
}

function asClaims(typ: string, payload: JsonObject): Content {
  const { iss, sub, jti, vct, status } = payload;
  const isTyped = CREDENTIAL_TYPE.test(typ);
  const isVc = isTyped || vct !== undefined;
  const types = vctsOf(payload);
  // Any other `sub` means something only to its issuer, and must not join two issuers' credentials.
  const subject = isUrl(sub) ? sub : '';
  const isAboutSubject = ([name]: [string, Json]): boolean =>
    name === 'sub' ? !subject : name === 'status' ? !isMap(status) : !TOKEN_CLAIMS.includes(name);

  const faults = [...timeFaultsOf(payload)];
  if (isVc && (typeof vct !== 'string' || vct === '')) faults.push('It names no type in "vct"');
  if (iss !== undefined && (typeof iss !== 'string' || iss === ''))
    faults.push(`Its issuer ${quote(iss)} is not an identifier`);
  const message = `Its token has the type ${quote(typ)} instead of "dc+sd-jwt", so other tools may refuse it.`;
  return {
    model: isVc ? 'sd-jwt-vc' : 'none',
    document: payload,
    outline: Object.fromEntries(
      Object.entries(payload).filter(([name]) => ['iss', 'vct', 'aka_vcts'].includes(name)),
    ),
    issuer: typeof iss === 'string' ? iss : undefined,
    types,
    subjects: subject ? [subject] : [],
    claims: Object.entries(payload)
      .filter(isAboutSubject)
      .map(([attribute, value]) => ({ subject, attribute, value })),
    description: {
      ...(isUrl(jti) && { id: jti }),
      ...(typeof vct === 'string' && { name: { '': titleOf(vct) } }),
    },
    dates: datesOf(payload),
    problems: faults.map(badModel),
    warnings: isVc && !isTyped ? [{ code: 'maker-fault', message }] : [],
    pathOf: (path) => path,
    isRequired: (path) => isJudged(path, payload),
  };
}

/** The narrowest comes last, as in a W3C credential's types. */
function vctsOf({ vct, aka_vcts: wider }: JsonObject): string[] {
  return [...asArray(wider), vct].filter((type) => typeof type === 'string');
}
