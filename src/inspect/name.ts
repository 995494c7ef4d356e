import { claimsAbout, NAMING_ATTRIBUTES } from './attributes.ts';
import { claimedTimeOf, type Inspected, type Trust } from './standing.ts';

const MAX_NAME_LENGTH = 200;

export interface NameClaim {
  signer: string;
  text: string;
  /** Its place in `NAMING_ATTRIBUTES`. A credential's own title comes after them all. */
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
  const title = details.name && (details.name[''] ?? Object.values(details.name)[0]);
  if (title) candidates.push({ value: title, rank: NAMING_ATTRIBUTES.length });

  return candidates.flatMap(({ value, rank }) =>
    typeof value === 'string' && value.trim() !== ''
      ? { signer, text: value.slice(0, MAX_NAME_LENGTH), rank, time: claimedTimeOf(credential) }
      : [],
  );
}

/** The text settles a tie, so that the order of saving never decides a name. */
export function compareNames(a: NameClaim, b: NameClaim): number {
  return a.rank - b.rank || b.time - a.time || (a.text < b.text ? -1 : 1);
}

/** A trusted signer outranks an unknown one whatever the dates, and a distrusted one never counts. */
export function bestName(names: NameClaim[], signers: Trust): string | undefined {
  const by = (trust?: 'trusted'): NameClaim | undefined =>
    names.filter(({ signer }) => signers.get(signer)?.trust === trust).sort(compareNames)[0];
  return (by('trusted') ?? by(undefined))?.text;
}
