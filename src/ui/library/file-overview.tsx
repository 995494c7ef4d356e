import type { JSX } from 'preact';
import type { Summary } from '../../inspect/summary.ts';
import { NameSigner } from '../evidence/signer-name.tsx';
import { SummaryView } from '../evidence/summary.tsx';

/** A file's summary, as its page opens with it. */
export function FileOverview({ overview }: { overview: Summary }): JSX.Element {
  return (
    <div class="card">
      <SummaryView
        summary={overview}
        signerAction={({ issuer, certified }) => (
          <NameSigner issuer={issuer} certified={certified} />
        )}
      />
    </div>
  );
}
