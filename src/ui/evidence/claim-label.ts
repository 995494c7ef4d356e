import type { ClaimPath } from '../../credential/examination.ts';
import { t, type TextKey } from '../../i18n/text.ts';

const LABELLED = [
  'accrediting_body',
  'achievement',
  'ai_generated',
  'asset_origin_id',
  'author',
  'birthdate',
  'blake3',
  'c2pa_exports',
  'caption',
  'captured_at',
  'captured_with',
  'children',
  'description',
  'edits',
  'time_of_event',
  'file_name',
  'file_size',
  'ingredients',
  'last_modified',
  'location',
  'md5',
  'media_type',
  'name',
  'original_url',
  'outlet',
  'page_count',
  'pages',
  'parents',
  'project_id',
  'proofmode',
  'registrations',
  'review',
  'sha256',
  'signed_at',
  'signed_by',
  'signed_with',
  'time_created',
  'title',
  'uploads',
  'wacz',
  'witness',
] as const;

/** Claims about a person. JWTs spell these as here, and JSON-LD vocabularies in camel case. */
const PERSONAL = [
  'address',
  'alumni_of',
  'birth_date',
  'country',
  'email',
  'employer',
  'family_name',
  'given_name',
  'job_title',
  'locality',
  'middle_name',
  'nationality',
  'phone_number',
  'postal_code',
  'region',
  'role',
  'street_address',
] as const;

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
  ['validFrom', 'claimValidFrom'],
  ['nbf', 'claimValidFrom'],
  ['validUntil', 'claimValidUntil'],
  ['exp', 'claimValidUntil'],
  ['expirationDate', 'claimValidUntil'],
  ['sub', 'claimSubjectId'],
  ['cnf', 'claimHolderKey'],
  ['status', 'claimStatus'],
  ['credentialStatus', 'claimStatus'],
]);
const SUBJECT = 'credentialSubject';

let labels: Map<string, string> | undefined;

/**
 * A known attribute's readable label. Any other keeps the name under which it was signed, in quotes
 * if it could pass for a label.
 */
export function labelOf(attribute: string): string {
  labels ??= new Map([
    ...[...LABELLED, ...PERSONAL].map((name) => [name, t(`label_${name}`)] as const),
    ...PERSONAL.map((name) => [camelCase(name), t(`label_${name}`)] as const),
  ]);
  const isLookalike = [...labels.values()].includes(attribute);
  return labels.get(attribute) ?? (isLookalike ? `“${attribute}”` : attribute);
}

/** The same for a claim at any depth of a credential, such as “Address › Postal code”. */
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
  return typeof step === 'number' ? String(step + 1) : labelOf(step);
}

function camelCase(name: string): string {
  return name.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase());
}
