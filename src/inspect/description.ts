import { parseCid } from '../base/cid.ts';
import { isMap } from '../base/json.ts';
import { claimsFiledUnder } from './attributes.ts';
import { inLanguage } from './language.ts';
import { compareNames, type NameClaim } from './name.ts';
import { claimedTimeOf, type Inspected } from './standing.ts';

const MAX_LENGTH = 120;

/** What can tell a reader which file or credential this is when nobody names it, the best first. */
const SOURCES = [
  'description',
  'caption',
  'original_url',
  'media_type',
  'achievement',
  'type',
  'issuer',
] as const;
const OF_FILES: readonly string[] = SOURCES.slice(0, SOURCES.indexOf('achievement'));

export interface Description {
  source: (typeof SOURCES)[number];
  text: string;
}

/** `rank` is the place of its source. */
export type DescriptionClaim = Omit<NameClaim, 'signer'>;

type Credential = Omit<Inspected, 'id'>;

/** What a verified credential says that the subject under this key is. Secret values are passed over. */
export function descriptionsIn(credential: Credential, key: string): DescriptionClaim[] {
  const { verdict, details } = credential;
  if (details.encryption) return [];
  const claims = claimsFiledUnder(key, verdict);
  const said: [source: string, text: unknown][] = claims
    .filter(({ attribute }) => OF_FILES.includes(attribute))
    .map(({ attribute, value }) => [attribute, value]);
  // An attestation is always about a file, which spares an import the parsing of its key.
  if (details.attribute === undefined && !parseCid(key)) {
    const achievement = claims.find(({ attribute }) => attribute === 'achievement')?.value;
    said.push(
      ['achievement', isMap(achievement) && achievement.name],
      ['type', narrowestTypeOf(credential)],
      ['issuer', inLanguage(details.issuerName, [])],
    );
  }
  return said.flatMap(([source, text]) =>
    typeof text === 'string' && text.trim() !== ''
      ? {
          text: text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text,
          rank: SOURCES.findIndex((one) => one === source),
          time: claimedTimeOf(credential),
        }
      : [],
  );
}

export function bestDescription(claims: DescriptionClaim[]): Description | undefined {
  const [best] = claims.toSorted(compareNames);
  const source = best && SOURCES[best.rank];
  return source && { source, text: best.text };
}

export function narrowestTypeOf({ details }: Pick<Credential, 'details'>): string | undefined {
  return details.types.findLast((type) => type !== 'VerifiableCredential');
}
