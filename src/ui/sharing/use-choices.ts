import { useMemo, useState } from 'preact/hooks';
import type { ClaimPath } from '../../credential/examination.ts';
import { claimsAsked, wantsAnswered } from '../../presentation/disclosure.ts';
import type { Query } from '../../presentation/query.ts';
import { usefulWants } from '../../presentation/selection.ts';
import type { Candidate } from '../../wallet/candidates.ts';
import type { Choice } from '../../wallet/present.ts';

/** What the user has done so far, by credential. */
export interface Ticks {
  credentials: Map<string, Choice>;
  /** Kept, though not shown, while their credential is unticked: ticking it again undoes nothing. */
  claims: Map<string, ClaimPath[]>;
}

/** The optional claims of one credential. */
export interface ClaimChoice {
  /** Empty while the credential is unticked, so that what is ticked is what leaves. */
  reveal: ClaimPath[];
  /** The site's first choice, and all that it names. */
  asked: ClaimPath[];
  accepted: ClaimPath[];
  /** With these ticks the credential answers no part of the request. */
  fallsShort: boolean;
}

export interface Choices {
  /** In the order of the candidates. `wants` are those that it answers with what is ticked. */
  all: (Choice & Pick<Candidate, 'wants' | 'holderKey'>)[];
  ticks: Ticks;
  of: (candidate: Candidate) => Choice | undefined;
  /** `null` unticks them, and forgets that they were to be opened. */
  set: (candidates: Candidate[], how: Pick<Choice, 'open'> | null) => void;
  claimsOf: (candidate: Candidate) => ClaimChoice | undefined;
  /** Ticks the credential as well. */
  setClaims: (candidate: Candidate, reveal: ClaimPath[]) => void;
}

/** Which candidates and claims are ticked. `earlier` ticks replace the `initial` ones. */
export function useChoices(
  candidates: Candidate[],
  initial: () => Candidate[],
  { query, earlier }: { query?: Query; earlier?: Ticks } = {},
): Choices {
  const [ticks, setTicks] = useState<Ticks>(
    () =>
      earlier ?? {
        credentials: new Map(initial().map(({ id }) => [id, { id }])),
        claims: new Map(),
      },
  );
  const claims = useMemo(() => claimChoices(candidates, ticks, query), [candidates, ticks]);
  return {
    all: candidates.flatMap(({ id, wants, batch, holderKey }) => {
      const choice = ticks.credentials.get(id);
      const { reveal, answered = wants } = claims.get(id) ?? {};
      return choice ? [{ ...choice, reveal, copy: batch?.copy, wants: answered, holderKey }] : [];
    }),
    ticks,
    of: ({ id }) => ticks.credentials.get(id),
    set: (changed, how) =>
      setTicks((before) => {
        const credentials = new Map(before.credentials);
        for (const { id } of changed) {
          if (how) credentials.set(id, { ...credentials.get(id), ...how, id });
          else credentials.delete(id);
        }
        return { ...before, credentials };
      }),
    claimsOf: ({ id }) => claims.get(id),
    setClaims: ({ id }, reveal) => setTicks((before) => withClaims(before, id, reveal)),
  };
}

export function withClaims({ credentials, claims }: Ticks, id: string, reveal: ClaimPath[]): Ticks {
  return {
    credentials: new Map(credentials).set(id, credentials.get(id) ?? { id }),
    claims: new Map(claims).set(id, reveal),
  };
}

export function claimChoices(
  candidates: Candidate[],
  ticks: Ticks,
  query?: Query,
): Map<string, ClaimChoice & { answered: number[] }> {
  const useful = query && usefulWants(query, candidates);
  return new Map(
    candidates.flatMap((candidate) => {
      const { id, disclosable, wants } = candidate;
      if (!disclosable) return [];
      const sought = wants.flatMap((want) => (useful?.has(want) && candidate.sought?.[want]) || []);
      const asked = claimsAsked(disclosable, sought, 'first');
      const accepted = claimsAsked(disclosable, sought, 'every');
      const reveal = ticks.credentials.has(id) ? (ticks.claims.get(id) ?? asked) : [];
      const answered = query ? wantsAnswered(query, candidate, disclosable, reveal) : [];
      const fallsShort = useful !== undefined && !answered.some((want) => useful.has(want));
      return [[id, { reveal, asked, accepted, answered, fallsShort }] as const];
    }),
  );
}
