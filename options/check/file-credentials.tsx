import type { JSX } from 'preact';
import { itemsOf } from '../../src/base/pages.ts';
import type { FileCids } from '../../src/credential/binding/cids.ts';
import { compareClaim, keysOf } from '../../src/credential/binding/compare.ts';
import type { Outcome } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import { ask } from '../../src/messaging/worker.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { VerdictList } from '../../src/ui/evidence/verdict-list.tsx';
import { useLoad } from '../../src/ui/hooks/use-load.ts';
import { LookUp } from '../../src/ui/online/look-up.tsx';
import type { Held } from '../../src/wallet/model.ts';
import { go } from '../router.ts';
import { OutcomeBadge } from './outcome-badge.tsx';

type Compared = Held & { outcome: Outcome };

const WORST_FIRST: Outcome[] = ['fail', 'unknown', 'pass', 'none'];

/** What the wallet holds about exactly these bytes, with each signed hash and size held against them. */
export function FileCredentials({ cids }: { cids: FileCids }): JSX.Element {
  const { data: held, error } = useLoad((signal) => loadCompared(cids, signal), [cids]);
  return (
    <section class="stack">
      <div class="row">
        <h3 class="grow">
          {held?.length ? t('checkHeld', { count: held.length }) : t('checkHeldHeading')}
        </h3>
        {held && held.length > 0 && (
          <button
            type="button"
            class="link"
            onClick={() => go({ view: 'library', file: cids.raw })}
          >
            {t('checkOpenFile')}
          </button>
        )}
      </div>
      {!held && error === undefined && <Progress label={t('checkHeldReading')} />}
      <ErrorNotice error={error} />
      {held?.[0]?.outcome === 'fail' && <Notice tone="bad">{t('checkContradiction')}</Notice>}
      {held?.length === 0 && <p class="muted">{t('checkHeldNone')}</p>}
      {held && held.length > 0 && (
        <VerdictList
          items={held}
          about={keysOf(cids)}
          mark={({ outcome }) =>
            outcome !== 'none' && (
              <OutcomeBadge outcome={outcome} text={t(`checkBytes_${outcome}`)} />
            )
          }
        />
      )}
      <LookUp cids={keysOf(cids)} />
    </section>
  );
}

/** Reads every page, since the one credential that disagrees may be the last. */
async function loadCompared(cids: FileCids, signal: AbortSignal): Promise<Compared[]> {
  // This runs again whenever the wallet changes, so the first credential to be saved links the file.
  await ask('linkFile', { cids: keysOf(cids) });
  const readPage = (after?: string) => ask('credentials', { keys: keysOf(cids), after });
  const all = (await itemsOf(readPage, signal)).map((held): Compared => {
    const outcomes = held.verdict.claims.map((claim) => compareClaim(claim, cids));
    return { ...held, outcome: WORST_FIRST.find((one) => outcomes.includes(one)) ?? 'none' };
  });
  return all.sort((a, b) => WORST_FIRST.indexOf(a.outcome) - WORST_FIRST.indexOf(b.outcome));
}
