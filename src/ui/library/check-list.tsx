import type { JSX } from 'preact';
import type { Outcome } from '../../credential/verdict.ts';
import { t } from '../../i18n/text.ts';
import type { Held } from '../../wallet/model.ts';
import { Icon, type IconName } from '../controls/icon.tsx';
import { Untrusted } from '../controls/untrusted.tsx';
import { describeChecks } from './check-text.ts';

const ICONS: Record<Outcome, IconName> = {
  pass: 'pass',
  fail: 'fail',
  unknown: 'unknown',
  none: 'none',
};

export function CheckList({ credential }: { credential: Held }): JSX.Element {
  return (
    <dl class="facts checks">
      {describeChecks(credential).map(({ title, outcome, text }) => (
        <div key={title} class={outcome}>
          <dt>
            <Icon name={ICONS[outcome]} /> {title}
          </dt>
          <dd>
            <span class="visually-hidden">{t(`outcome_${outcome}`)} </span>
            <Untrusted text={text} />
          </dd>
        </div>
      ))}
    </dl>
  );
}
