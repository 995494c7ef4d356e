import type { ClaimPath } from '../../credential/examination.ts';
import { t, type TextKey } from '../../i18n/text.ts';

/** What the data model and the JWT registry call the parts of a credential, at its top level. */
const REGISTERED = new Map<unknown, TextKey>([
  ['@context', 'claimContext'],
  ['id', 'claimId'],
  ['jti', 'claimId'],
  ['type', 'claimType'],
  ['vct', 'claimType'],
  ['issuer', 'claimIssuer'],
  ['iss', 'claimIssuer'],
  ['iat', 'claimIssued'],
  ['issuanceDate', 'claimIssued'],
  ['nbf', 'claimValidFrom'],
  ['exp', 'claimValidUntil'],
  ['expirationDate', 'claimValidUntil'],
  ['sub', 'claimSubjectId'],
  ['cnf', 'claimHolderKey'],
  ['status', 'claimStatus'],
  ['credentialStatus', 'claimStatus'],
]);
const SUBJECT = 'credentialSubject';

/** A claim's name for people, such as “Address › Postal code”. */
export function claimLabel(path: ClaimPath): string {
  const [first, ...rest] = path;
  if (first !== SUBJECT) {
    const known = REGISTERED.get(first);
    return (known ? [t(known), ...rest.map(stepLabel)] : path.map(stepLabel)).join(' › ');
  }
  if (isSubjectId(path)) return t('claimSubjectId');
  const isOnlySubject = typeof rest[0] === 'string';
  return [...(isOnlySubject ? [] : [t('claimSubject')]), ...rest.map(stepLabel)].join(' › ');
}

/** A value that belongs to one credential or one holder, and so links whoever sees it. */
export function isIdentifier(path: ClaimPath): boolean {
  const kind = REGISTERED.get(path[0]);
  const unique: (TextKey | undefined)[] = [
    'claimId',
    'claimSubjectId',
    'claimHolderKey',
    'claimStatus',
  ];
  return unique.includes(kind) || isSubjectId(path);
}

export function isHolderKey([first]: ClaimPath): boolean {
  return REGISTERED.get(first) === 'claimHolderKey';
}

/** Whether a number here counts the seconds since 1970. */
export function isNumericDate(path: ClaimPath): boolean {
  return path.length === 1 && ['iat', 'nbf', 'exp'].includes(String(path[0]));
}

function isSubjectId(path: ClaimPath): boolean {
  return path.filter((step) => typeof step === 'string').join('.') === `${SUBJECT}.id`;
}

function stepLabel(step: string | number): string {
  if (typeof step === 'number') return String(step + 1);
  // An address or any other unusual name stays as it was signed.
  if (!/^[a-z][a-z\d]*([_-][a-z\d]+|[A-Z][a-z\d]+)*$/.test(step)) return step;
  if (step === 'id') return 'ID';
  const words = step.replace(/[_-]|(?=[A-Z])/g, ' ').toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}
