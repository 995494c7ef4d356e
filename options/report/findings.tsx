import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import type { Mark } from '../../src/inspect/mark.ts';
import type { Summary } from '../../src/inspect/summary.ts';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { concernSentence, lookOfConcern } from '../../src/ui/evidence/concerns.tsx';
import { lookOfMark, markText, type Tone } from '../../src/ui/evidence/mark.tsx';
import { signerText } from '../../src/ui/evidence/signer-chip.tsx';
import { datingText } from '../../src/ui/evidence/summary.tsx';
import { describeKind } from '../../src/ui/library/file-kind.ts';
import type { Chapter, Legend } from './outline.ts';
import { titleOf } from './title.ts';

/** The rest are under "Signers". */
const MAX_SIGNERS = 10;
/** A printout may have no colour. */
const SIGNS: Record<Tone, string> = { good: '✓ ', neutral: '', caution: '? ', bad: '✗ ' };

/** One file in brief: who vouches for it, when, and what needs a look. */
export function Findings({ chapter, legend }: { chapter: Chapter; legend: Legend }): JSX.Element {
  const { file, summary, omitted, entries } = chapter;
  const note = legend.notes.get(file?.keys[0] ?? '');
  const withheld = entries.filter((entry) => entry.withheld).length;
  return (
    <section class="finding">
      <h3>
        <Untrusted text={titleOf(chapter)} />
        <PrintedSample of={file?.keys[0]} legend={legend} />
      </h3>
      <p class="muted">
        <Untrusted text={describeKind(summary.attributes)} />
      </p>
      <dl>
        <dt>{t('summaryWho')}</dt>
        <dd>
          <Signers summary={summary} legend={legend} />
        </dd>
        <dt>{t('summaryWhen')}</dt>
        <dd>{datingText(summary)}</dd>
        <dt>{t('summaryLook')}</dt>
        <dd>
          {summary.concerns.map((concern) => (
            <p class={lookOfConcern(concern.kind)[1]}>
              <Untrusted
                text={
                  concern.kind === 'distrusted'
                    ? t('reportDistrustedCount', { count: concern.count })
                    : concernSentence(concern, summary)
                }
              />
            </p>
          ))}
          {withheld > 0 && <p>{t('reportWithheldCount', { count: withheld })}</p>}
          {summary.concerns.length + withheld === 0 && t('summaryNoConcerns')}
        </dd>
      </dl>
      {omitted > 0 && <p class="note">{t('reportOmitted', { count: omitted })}</p>}
      {note && (
        <div class="note">
          <p class="small muted">{t('noteReportHeading')}</p>
          <p class="untrusted" dir="auto">
            {note}
          </p>
        </div>
      )}
    </section>
  );
}

function Signers({ summary, legend }: { summary: Summary; legend: Legend }): JSX.Element {
  const { signers } = summary;
  if (signers.length === 0) {
    return (
      <>
        {t('summaryNobody')} <PrintedMark mark={summary.mark} />
      </>
    );
  }
  return (
    <>
      {signers.slice(0, MAX_SIGNERS).map(({ issuer, mark, credentials, certified }) => (
        <p>
          <strong>
            <Untrusted text={signerText(issuer, legend.signers, certified)} />
            <PrintedSample of={issuer} legend={legend} />
          </strong>{' '}
          · <PrintedMark mark={mark} /> · {t('summaryCredentials', { count: credentials })}
        </p>
      ))}
      {signers.length > MAX_SIGNERS &&
        t('summaryMoreSigners', { count: signers.length - MAX_SIGNERS })}
    </>
  );
}

/** `of` is a file's key or an issuer. */
export function PrintedSample({
  of = '',
  legend,
}: {
  of?: string;
  legend: Legend;
}): JSX.Element | null {
  return legend.ofSample.has(of) ? (
    <>
      {' '}
      <span class="sample">{t('sampleBadge')}</span>
    </>
  ) : null;
}

export function PrintedMark({ mark }: { mark: Mark }): JSX.Element {
  const [, tone] = lookOfMark(mark);
  return (
    <span class={`mark ${tone}`}>
      {SIGNS[tone]}
      {markText(mark)}
    </span>
  );
}
