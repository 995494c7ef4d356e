import type { JSX } from 'preact';
import type { Verdict } from '../../credential/verdict.ts';
import { t } from '../../i18n/text.ts';
import { type Mark as MarkKind, markOf } from '../../inspect/mark.ts';
import { Icon, type IconName } from '../controls/icon.tsx';
import { useTrust } from '../hooks/signers.ts';

export type Tone = 'good' | 'neutral' | 'caution' | 'bad';

const LOOKS: Partial<Record<MarkKind, [IconName, Tone]>> = {
  trusted: ['pass', 'good'],
  signed: ['pen', 'neutral'],
  unchecked: ['unknown', 'caution'],
  intact: ['unknown', 'neutral'],
  timestamp: ['clock', 'neutral'],
};

export function lookOfMark(mark: MarkKind): [IconName, Tone] {
  return LOOKS[mark] ?? ['fail', 'bad'];
}

export function markText(mark: MarkKind): string {
  return t(`mark_${mark}`);
}

/** A credential's mark, given its verdict, or a file's, given the mark of its summary. */
export function Mark(props: { verdict: Verdict } | { mark: MarkKind }): JSX.Element {
  const signers = useTrust();
  const mark = 'mark' in props ? props.mark : markOf(props.verdict, signers);
  const [icon, tone] = lookOfMark(mark);
  return (
    <span class={`badge mark ${tone}`}>
      <Icon name={icon} />
      {markText(mark)}
    </span>
  );
}
