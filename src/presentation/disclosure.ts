// Which claims of a selectively disclosable credential a site asks for, and which of them leave.
import type { ClaimPath, Disclosable, PlacedClaim } from '../credential/examination.ts';
import type { Query } from './query.ts';

/** The places in one credential on which its match with a pattern rests. */
export type Sought =
  | { all: Sought[] }
  /** Alternatives, in the site's order of preference. */
  | { any: Sought[] }
  /** The items of a list that match. All are asked for, and one is enough. */
  | { items: Sought[] }
  /** `isTested`: the site named the value, so any answer tells it that value. */
  | { path: ClaimPath; isTested: boolean };

export function isWithin(path: ClaimPath, outer: ClaimPath): boolean {
  return outer.every((step, depth) => step === path[depth]);
}

export function hasPath(paths: ClaimPath[], path: ClaimPath): boolean {
  return paths.some((other) => other.length === path.length && isWithin(other, path));
}

/** The optional claims that leave: those chosen, and those that a chosen one lies inside. */
export function claimsRevealed({ optional }: Disclosable, reveal: ClaimPath[]): PlacedClaim[] {
  const known = new Set(optional.map(({ path }) => JSON.stringify(path)));
  const leaving = new Set(
    reveal
      .filter((path) => known.has(JSON.stringify(path)))
      .flatMap((path) => path.map((_, depth) => JSON.stringify(path.slice(0, depth + 1)))),
  );
  return optional.filter(({ path }) => leaving.has(JSON.stringify(path)));
}

/** Every claim that leaves. */
export function claimsLeaving(disclosable: Disclosable, reveal: ClaimPath[]): PlacedClaim[] {
  return [...claimsRevealed(disclosable, reveal), ...disclosable.mandatory];
}

/** The optional claims that the site asks for: by its first choice, or by any that it accepts. */
export function claimsAsked(
  { optional }: Disclosable,
  sought: Sought[],
  alternatives: 'first' | 'every',
): ClaimPath[] {
  function placesIn(part: Sought): ClaimPath[] {
    if ('path' in part) return [part.path];
    if ('any' in part)
      return (alternatives === 'first' ? part.any.slice(0, 1) : part.any).flatMap(placesIn);
    return ('all' in part ? part.all : part.items).flatMap(placesIn);
  }
  const places = sought.flatMap(placesIn);
  return optional
    .map(({ path }) => path)
    .filter((path) => places.some((place) => isWithin(path, place) || isWithin(place, path)));
}

/**
 * The wants that a credential still meets with only these claims shown. Answering any other would
 * tell the site of a claim that stays behind. DCQL allows no answer that lacks a claim (OpenID4VP
 * 1.0, section 6.4.1); an example's claim may be left out if the site named no value for it.
 */
export function wantsAnswered(
  { protocol }: Pick<Query, 'protocol'>,
  { wants, sought }: { wants: number[]; sought?: Record<number, Sought> },
  disclosable: Disclosable,
  reveal: ClaimPath[],
): number[] {
  const leaving = new Set(claimsLeaving(disclosable, reveal));
  const claims = [...disclosable.optional, ...disclosable.mandatory];

  function isShown(place: ClaimPath): boolean {
    const around = claims.filter(({ path }) => isWithin(place, path));
    const inside = claims.filter(({ path }) => isWithin(path, place));
    return (
      around.every((claim) => leaving.has(claim)) &&
      (inside.length === 0 || inside.some((claim) => leaving.has(claim)))
    );
  }
  function holds(part: Sought): boolean {
    if ('path' in part) return (protocol === 'vcalm' && !part.isTested) || isShown(part.path);
    return 'all' in part
      ? part.all.every(holds)
      : ('any' in part ? part.any : part.items).some(holds);
  }
  return wants.filter((want) => sought?.[want] === undefined || holds(sought[want]));
}
