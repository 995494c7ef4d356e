import type { JSX } from 'preact';
import type { FileCids } from '../../src/credential/binding/cids.ts';
import { keysOf } from '../../src/credential/binding/compare.ts';
import { t } from '../../src/i18n/text.ts';
import { markOf } from '../../src/inspect/mark.ts';
import type { Destination } from '../../src/messaging/destination.ts';
import { Notice } from '../../src/ui/controls/notice.tsx';
import { labelOf } from '../../src/ui/evidence/claim-label.ts';
import { SummaryView } from '../../src/ui/evidence/summary.tsx';
import { useTrust } from '../../src/ui/hooks/signers.ts';
import { AttributeList } from '../../src/ui/library/attribute-list.tsx';
import { LookUp } from '../../src/ui/online/look-up.tsx';
import { go } from '../router.ts';
import { OutcomeBadge } from './outcome-badge.tsx';
import type { Evidence } from './use-evidence.ts';

/** What the wallet holds about exactly these bytes, and what can be done next. */
export function FileCredentials(props: {
  cids: FileCids;
  evidence: Evidence;
  /** The file speaks for itself, as a web archive does. */
  carriesEvidence: boolean;
}): JSX.Element {
  const { cids, evidence } = props;
  const { count, summary, carried, compared } = evidence;
  const signers = useTrust();
  const open = (place?: Partial<Destination>): void =>
    go({ view: 'library', file: cids.raw, ...place });
  return (
    <>
      {count === 0 && (
        <div class="stack tight">
          <p>{t('checkHeldNone')}</p>
          {!props.carriesEvidence && <p class="muted">{t('checkHeldNoneHint')}</p>}
        </div>
      )}
      {[...compared.values()].includes('fail') && (
        <Notice tone="bad">{t('checkContradiction')}</Notice>
      )}
      {count > 0 && (
        <>
          <SummaryView
            summary={summary}
            told={carried.map((verdict) => markOf(verdict, signers))}
          />
          <div class="row wrap">
            <button type="button" class="primary" onClick={() => open()}>
              {t('checkOpenFile')}
            </button>
            {[...compared].map(([attribute, outcome]) => (
              <p key={attribute} class="row compared">
                <span class="muted">{labelOf(attribute)}</span>
                <OutcomeBadge outcome={outcome} text={t(`checkBytes_${outcome}`)} />
              </p>
            ))}
          </div>
        </>
      )}
      <LookUp cids={keysOf(cids)} />
      {count > 0 && (
        <details>
          <summary>{t('checkHeld', { count })}</summary>
          {summary.attributes.length > 0 ? (
            <AttributeList
              attributes={summary.attributes}
              onOpen={({ id }) => open({ credential: id })}
              onHistory={(attribute) => open({ attribute })}
            />
          ) : (
            <p class="muted">{t('checkNoClaims')}</p>
          )}
        </details>
      )}
    </>
  );
}
