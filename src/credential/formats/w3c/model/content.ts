import { asArray, isMap, type Json, type JsonObject } from '../../../../base/json.ts';
import type { Details } from '../../../examination.ts';
import type { Claim } from '../../../verdict.ts';
import { idOf, isLanguageMap, typesOf } from './model.ts';

export function subjectsOf({ credentialSubject }: JsonObject): string[] {
  return [...new Set(asArray(credentialSubject).flatMap((subject) => idOf(subject) ?? []))];
}

export function claimsOf({ credentialSubject }: JsonObject): Claim[] {
  return asArray(credentialSubject).flatMap((about) => {
    if (!isMap(about)) return [];
    const subject = idOf(about) ?? '';
    return Object.entries(about)
      .filter(([attribute]) => attribute !== 'id' && attribute !== '@context')
      .map(([attribute, value]) => ({ subject, attribute, value }));
  });
}

/** What a signed credential says about itself. */
export function describe(
  credential: JsonObject,
): Pick<Details, 'name' | 'description' | 'issuerName' | 'nonTransferable' | 'statusIds'> {
  const name = byLanguage(credential.name);
  const description = byLanguage(credential.description);
  const { credentialSubject, issuer, termsOfUse } = credential;
  const issuerName = isMap(issuer) && byLanguage(issuer.name);
  const parts = [credential, ...asArray(credentialSubject), ...asArray(termsOfUse)];
  const statusIds = asArray(credential.credentialStatus).flatMap((entry) => idOf(entry) ?? []);
  return {
    ...(statusIds.length > 0 && { statusIds }),
    ...(name && { name }),
    ...(description && { description }),
    ...(issuerName && { issuerName }),
    ...(parts.some(asksNotToBeTransferred) && { nonTransferable: true }),
  };
}

/** All that a request can match in a credential whose signature has not been seen to hold. */
export function outlineOf(credential: JsonObject): JsonObject {
  const subjects = subjectsOf(credential).map((id) => ({ id }));
  const [only] = subjects;
  return {
    '@context': credential['@context'] ?? [],
    type: typesOf(credential),
    issuer: idOf(credential.issuer) ?? '',
    credentialSubject: only && subjects.length === 1 ? only : subjects,
  };
}

export function byLanguage(value: Json | undefined): Record<string, string> | undefined {
  const texts = isLanguageMap(value)
    ? Object.entries(value)
    : asArray(value).flatMap((entry): [string, string][] => {
        const { '@value': text, '@language': tag } = isMap(entry) ? entry : { '@value': entry };
        return typeof text === 'string' ? [[typeof tag === 'string' ? tag : '', text]] : [];
      });
  return texts.length > 0 ? Object.fromEntries(texts) : undefined;
}

/** No standard context has the term, so it may appear under the IRI of any vocabulary. */
function asksNotToBeTransferred(part: Json): boolean {
  return (
    isMap(part) &&
    Object.keys(part).some(
      (name) =>
        /(^|[#/:])nonTransferable$/.test(name) &&
        asArray(part[name]).some((flag) => flag === true || flag === 'true' || flag === 'True'),
    )
  );
}
