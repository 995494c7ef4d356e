import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import type { Mark as MarkKind } from '../../src/inspect/mark.ts';
import { ViewHeader } from '../../src/ui/controls/layout.tsx';
import { Mark } from '../../src/ui/evidence/mark.tsx';
import { Pinning } from '../welcome/pinning.tsx';
import { OpenSample } from '../welcome/sample.tsx';
import './help.css';

const MARKS = ['trusted', 'signed', 'distrusted', 'unchecked', 'altered'] satisfies MarkKind[];
const TASKS = ['save', 'check', 'trust', 'attest', 'case', 'receive', 'share', 'keep'] as const;
const WORDS = ['credential', 'signer', 'cid', 'sealed', 'timestamp', 'server'] as const;

/** Needs neither the network nor an unlocked wallet. */
export function HelpView(): JSX.Element {
  return (
    <>
      <ViewHeader title={t('viewHelp')} intro={t('welcomePurpose')} />
      <Glossary
        heading={t('helpMarks')}
        intro={t('helpMarksAbout')}
        entries={MARKS.map((mark) => [<Mark mark={mark} />, t(`helpMark_${mark}`)])}
      />
      <Glossary
        heading={t('helpTasks')}
        entries={TASKS.map((task) => [t(`helpTask_${task}`), t(`helpHow_${task}`)])}
      />
      <Glossary
        heading={t('helpWords')}
        entries={WORDS.map((word) => [t(`helpWord_${word}`), t(`helpMeaning_${word}`)])}
      />
      <Pinning />
      <section class="card row wrap help">
        <p class="grow">{t('welcomeSampleAbout')}</p>
        <OpenSample />
      </section>
    </>
  );
}

function Glossary(props: {
  heading: string;
  intro?: string;
  entries: [term: JSX.Element | string, meaning: string][];
}): JSX.Element {
  return (
    <section class="card stack help">
      <h2>{props.heading}</h2>
      {props.intro && <p class="muted">{props.intro}</p>}
      <dl>
        {props.entries.map(([term, meaning]) => (
          <div key={meaning}>
            <dt>{term}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
