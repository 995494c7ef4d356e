import { useMemo } from 'preact/hooks';
import { itemsOf } from '../../src/base/pages.ts';
import type { Outcome, Verdict } from '../../src/credential/verdict.ts';
import type { FileCids } from '../../src/credential/binding/cids.ts';
import { compareClaim, keysOf } from '../../src/credential/binding/compare.ts';
import { type Summary, summaryOf } from '../../src/inspect/summary.ts';
import { ask } from '../../src/messaging/worker.ts';
import { useTrust } from '../../src/ui/hooks/signers.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import type { Held } from '../../src/wallet/model.ts';

/** What the wallet holds about exactly these bytes. */
export interface Evidence {
  count: number;
  summary: Summary<Held>;
  /** On the evidence that the file itself carries. */
  carried: Verdict[];
  /** By attribute: the worst that came of holding a signed hash or size against the bytes. */
  compared: Map<string, Exclude<Outcome, 'none'>>;
}

const WORST_LAST = ['pass', 'unknown', 'fail'] as const;

export function useEvidence(cids: FileCids): { evidence?: Evidence; error?: unknown } {
  const signers = useTrust();
  // Every page is read, since the one credential that disagrees may be the last.
  const { data: held, error } = useLoad(
    (signal) => itemsOf((after) => ask('credentials', { keys: keysOf(cids), after }), signal),
    [cids],
  );
  const evidence = useMemo(() => {
    if (!held) return undefined;
    const claims = held.flatMap(({ verdict }) => verdict.claims);
    const compared = WORST_LAST.flatMap((outcome) =>
      claims
        .filter((claim) => compareClaim(claim, cids) === outcome)
        .map(({ attribute }) => [attribute, outcome] as const),
    );
    const summary = summaryOf(held, keysOf(cids), signers);
    const carried = held.flatMap(({ verdict, details }) =>
      (details.fileChecks ?? details.remoteManifest) ? verdict : [],
    );
    return { count: held.length, summary, carried, compared: new Map(compared) };
  }, [held, signers]);
  return { evidence, error };
}
