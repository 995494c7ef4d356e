import type { Verdict } from '../credential/verdict.ts';
import { claimsAbout, NAMING_ATTRIBUTES } from './attributes.ts';
import { inLanguage } from './language.ts';
import { claimedTimeOf, type Inspected, type Trust } from './standing.ts';

export const MAX_NAME_LENGTH = 200;

export interface NameClaim {
  signer: string;
  text: string;
  /** Its place in `NAMING_ATTRIBUTES`. A credential's own title comes before or after them all. */
  rank: number;
  time: number;
}

/** The names that a verified credential gives to the subject that goes by these keys. */
export function namesIn(credential: Omit<Inspected, 'id'>, keys: string[]): NameClaim[] {
  const { verdict, details } = credential;
  const signer = verdict.issuer;
  if (verdict.status !== 'verified' || signer === undefined) return [];
  const naming = verdict.claims.filter(({ attribute }) => NAMING_ATTRIBUTES.includes(attribute));
  const candidates = claimsAbout(keys)({ ...verdict, claims: naming }).map(
    ({ attribute, value }) => ({ value, rank: NAMING_ATTRIBUTES.indexOf(attribute) }),
  );
  const title = inLanguage(details.name, []);
  // Without a subject, the credential is itself the thing that is listed.
  const rank = verdict.subjects.some(Boolean) ? NAMING_ATTRIBUTES.length : -1;
  if (title) candidates.push({ value: title, rank });

  return candidates.flatMap(({ value, rank }) =>
    typeof value === 'string' && value.trim() !== ''
      ? { signer, text: value.slice(0, MAX_NAME_LENGTH), rank, time: claimedTimeOf(credential) }
      : [],
  );
}

/** What a credential that is not verified calls itself, by language. Show it as unconfirmed. */
export function unconfirmedTitleOf({
  verdict,
  details,
}: Omit<Inspected, 'id'>): Record<string, string> | undefined {
  return verdict.status === 'verified' ? undefined : (details.name ?? details.statedName);
}

/** The title in evidence that matched its file, from a signer that nothing confirms. Show it as unconfirmed. */
export function carriedTitleOf({ verdict }: Pick<Inspected, 'verdict'>): string | undefined {
  if (!statedSignerOf(verdict) || verdict.checks.binding !== 'pass') return undefined;
  const title = verdict.claims.find(({ attribute }) => attribute === 'title')?.value;
  return typeof title === 'string' ? title.slice(0, MAX_NAME_LENGTH) : undefined;
}

/** The name in a certificate whose signature holds, but that no list confirms. */
export function statedSignerOf({ status, signer, checks }: Verdict): string | undefined {
  const isUnconfirmed = status === 'unverifiable' && checks.signature === 'pass' && !signer?.list;
  return isUnconfirmed ? signer?.name.slice(0, MAX_NAME_LENGTH) : undefined;
}

/** The text settles a tie, so that the order of saving never decides a name. */
export function compareNames(a: Omit<NameClaim, 'signer'>, b: Omit<NameClaim, 'signer'>): number {
  return a.rank - b.rank || b.time - a.time || (a.text < b.text ? -1 : 1);
}

/** A trusted signer outranks an unknown one whatever the dates, and a distrusted one never counts. */
export function bestName(names: NameClaim[], signers: Trust): string | undefined {
  const by = (trust?: 'trusted'): NameClaim | undefined =>
    names.filter(({ signer }) => signers.get(signer)?.trust === trust).sort(compareNames)[0];
  return (by('trusted') ?? by(undefined))?.text;
}
