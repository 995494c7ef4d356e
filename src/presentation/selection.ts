import type { Examination } from '../credential/examination.ts';
import type { Match } from './match.ts';
import type { Query, Requirement } from './query.ts';

type Findings = Pick<Examination, 'verdict' | 'details'>;
type Candidate = Pick<Match, 'wants'>;

/** The wants that are worth answering: those in some alternative that the candidates can meet. */
export function usefulWants({ requirement }: Query, candidates: Candidate[]): Set<number> {
  const met = new Set(candidates.flatMap(({ wants }) => wants));
  const within = (part: Requirement): number[] => {
    if (!isMet(part, met)) return [];
    return 'want' in part ? [part.want] : ('all' in part ? part.all : part.any).flatMap(within);
  };
  return new Set(within(requirement));
}

/** Whether the answer to this want must prove that its sender is the credential's holder. */
export function needsHolderProof({ protocol, wants }: Query, want: number): boolean {
  return protocol === 'openid4vp' && !wants[want]?.bare;
}

/** Whether the site's pseudonym signs. In OpenID4VP, a credential with a key of its own needs none. */
export function carriesPseudonym(
  query: Query,
  chosen: (Candidate & { holderKey?: unknown })[],
): boolean {
  return (
    query.protocol === 'vcalm' ||
    chosen.some(
      ({ wants, holderKey }) => !holderKey && wants.some((want) => needsHolderProof(query, want)),
    )
  );
}

/** Which of the chosen credentials answer each want, leaving out as few as can be. */
export function assign<Chosen extends Candidate>(query: Query, chosen: Chosen[]): Chosen[][] {
  const useful = usefulWants(query, chosen);
  const isSingle = (want: number): boolean => query.wants[want]?.single === true;
  const seats = new Map<number, Chosen>();
  // Bipartite matching: a credential takes a seat if whoever sits there can move to another.
  const seat = (candidate: Chosen, tried: Set<number>): boolean =>
    candidate.wants.some((want) => {
      if (!useful.has(want) || tried.has(want)) return false;
      if (!isSingle(want)) return true;
      const sitting = seats.get(want);
      if (sitting && !seat(sitting, tried.add(want))) return false;
      seats.set(want, candidate);
      return true;
    });
  for (const candidate of chosen) seat(candidate, new Set());

  return query.wants.map((_, want) => {
    const fitting = useful.has(want) ? chosen.filter(({ wants }) => wants.includes(want)) : [];
    const sitting = seats.get(want);
    return isSingle(want) ? (sitting ? [sitting] : fitting.slice(0, 1)) : fitting;
  });
}

/** Verified, never encrypted and matched as it stands: all else is ticked one by one. */
export function isPlain({ verdict, details, viaLink }: Match & Findings): boolean {
  return verdict.status === 'verified' && !details.encryption && !viaLink;
}

/** What starts ticked: plain credentials whose file the site named. */
export function initialSelection<Offered extends Match & Findings>(
  query: Query,
  offered: Offered[],
): Offered[] {
  const plain = offered.filter((candidate) => candidate.named && isPlain(candidate));
  // Judged as if the user will add what is still missing, so that half of a group counts.
  const any = [...usefulWants(query, offered)].map((want) => ({ want }));
  const sent = new Set(assign({ ...query, requirement: { any } }, plain).flat());
  return plain.filter((candidate) => sent.has(candidate));
}

/** `surplus`: something chosen would not be sent, so what is ticked is not what would leave. */
export function judgeSelection(
  query: Query,
  chosen: Candidate[],
): 'complete' | 'incomplete' | 'surplus' {
  const met = new Set(chosen.flatMap(({ wants }) => wants));
  // An OpenID4VP answer without a credential has no place for the holder's proof.
  if (!isMet(query.requirement, met) || (query.protocol === 'openid4vp' && chosen.length === 0))
    return 'incomplete';
  return new Set(assign(query, chosen).flat()).size === chosen.length ? 'complete' : 'surplus';
}

function isMet(requirement: Requirement, met: Set<number>): boolean {
  if ('want' in requirement) return met.has(requirement.want);
  return 'all' in requirement
    ? requirement.all.every((part) => isMet(part, met))
    : requirement.any.some((part) => isMet(part, met));
}
