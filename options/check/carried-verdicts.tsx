import { Fragment, type JSX } from 'preact';
import { STATUS_ORDER, type Verdict } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';
import { markOf } from '../../src/inspect/mark.ts';
import { Notice } from '../../src/ui/controls/notice.tsx';
import { useShowMore } from '../../src/ui/controls/show-more.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { lookOfMark, markText } from '../../src/ui/evidence/mark.tsx';
import { useTrust } from '../../src/ui/hooks/signers.ts';
import { warningsBesideChecks } from '../../src/ui/library/check-text.ts';

const FIRST_SHOWN = 3;

/** What the evidence inside a file comes to. A collection of web archives has several verdicts. */
export function CarriedVerdicts({ verdicts }: { verdicts: Verdict[] }): JSX.Element {
  const signers = useTrust();
  const worstFirst = verdicts.toSorted(
    (a, b) => STATUS_ORDER.indexOf(b.status) - STATUS_ORDER.indexOf(a.status),
  );
  const [shown, more] = useShowMore(worstFirst, FIRST_SHOWN);
  return (
    <>
      {shown.map((verdict, index) => {
        const mark = markOf(verdict, signers);
        const isSoundButUnconfirmed =
          verdict.reason === 'issuer-unconfirmed' && verdict.checks.binding === 'pass';
        return (
          <Fragment key={index}>
            <Notice tone={lookOfMark(mark)[1]}>
              <strong>{markText(mark)}.</strong> {isSoundButUnconfirmed && `${t('mediaMatched')} `}
              <Untrusted text={verdict.message} />
            </Notice>
            {warningsBesideChecks(verdict).map(({ message }) => (
              <Notice key={message} tone="caution">
                <Untrusted text={message} />
              </Notice>
            ))}
          </Fragment>
        );
      })}
      {more}
    </>
  );
}
