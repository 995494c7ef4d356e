import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { itemsOf } from '../../src/base/pages.ts';
import { t } from '../../src/i18n/text.ts';
import { ask } from '../../src/messaging/worker.ts';
import { EmptyState } from '../../src/ui/controls/layout.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { readCollection } from '../../src/ui/hooks/collections.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import type { FileSummary } from '../../src/wallet/model.ts';
import { withIngredients } from './ingredients.ts';
import { type Reader, traceLineage } from './lineage.ts';
import { RelationGraph } from './relation-graph.tsx';
import { RelationList } from './relation-list.tsx';
import './provenance.css';

const FIRST_BUDGET = 40;

function readerUntil(signal: AbortSignal): Reader {
  return {
    describe: (keys) => ask('describeFiles', { keys }),
    async naming(key, limit) {
      signal.throwIfAborted();
      return (await ask('listFiles', { filter: { relatedTo: key }, limit })).items;
    },
    credentials: (key) => itemsOf((after) => ask('credentials', { keys: [key], after }), signal),
  };
}

/** Where a file came from and what was made of it. Key the component by the file. */
export function Provenance({ file }: { file: FileSummary }): JSX.Element {
  const [budget, setBudget] = useState(FIRST_BUDGET);
  const [asList, setAsList] = useState(false);
  const { data, error, loading } = useLoad(
    async (signal) => {
      const signers = await readCollection('signers', ask);
      const reader = readerUntil(signal);
      const traced = await traceLineage(file, reader, signers, budget);
      const lineage = withIngredients(traced, await reader.credentials(file.key), signers);
      return { lineage, drawing: (await import('./layout.ts')).draw(lineage) };
    },
    [file.keys.join(), budget],
  );
  if (error !== undefined) return <ErrorNotice error={error} />;
  if (!data) return <Progress label={t('provenanceTracing')} />;

  const { lineage, drawing } = data;
  const count = lineage.edges.length;
  if (count === 0 && lineage.complete) {
    return (
      <EmptyState icon="branch" title={t('provenanceEmpty')}>
        {t('provenanceEmptyHint')}
      </EmptyState>
    );
  }
  const further = (
    <button type="button" class="small" disabled={loading} onClick={() => setBudget(budget * 5)}>
      {t('provenanceFurther')}
    </button>
  );
  return (
    <div class="stack">
      <div class="row wrap">
        <p class="grow muted">{t('provenanceIntro')}</p>
        <button type="button" class="small" aria-pressed={!asList} onClick={() => setAsList(false)}>
          {t('provenanceGraph')}
        </button>
        <button type="button" class="small" aria-pressed={asList} onClick={() => setAsList(true)}>
          {t('provenanceList')}
        </button>
      </div>
      {!asList && drawing.arrows.length < count && (
        <Notice>{t('provenancePartial', { drawn: drawing.arrows.length, all: count })}</Notice>
      )}
      {asList ? (
        <RelationList lineage={lineage} />
      ) : (
        <RelationGraph lineage={lineage} drawing={drawing} />
      )}
      {!lineage.complete && <Notice actions={further}>{t('provenanceIncomplete')}</Notice>}
    </div>
  );
}
