import type { JSX } from 'preact';
import type { Outcome } from '../../src/credential/verdict.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';

const TONES = { pass: 'good', fail: 'bad', unknown: 'caution', none: '' };

export function OutcomeBadge({ outcome, text }: { outcome: Outcome; text: string }): JSX.Element {
  return (
    <span class={`badge ${TONES[outcome]}`}>
      <Icon name={outcome} />
      {text}
    </span>
  );
}
