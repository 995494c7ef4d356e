import type { JSX } from 'preact';
import type { Status } from '../../credential/verdict.ts';
import { t, type TextKey } from '../../i18n/text.ts';
import { Icon, type IconName } from '../controls/icon.tsx';

const LOOKS: Record<Status, { icon: IconName; tone: string; text: TextKey }> = {
  verified: { icon: 'pass', tone: 'good', text: 'statusVerified' },
  unverifiable: { icon: 'unknown', tone: 'caution', text: 'statusUnverifiable' },
  invalid: { icon: 'fail', tone: 'bad', text: 'statusInvalid' },
  malformed: { icon: 'warning', tone: 'bad', text: 'statusMalformed' },
};

export function statusText(status: Status): string {
  return t(LOOKS[status].text);
}

export function StatusBadge({ status }: { status: Status }): JSX.Element {
  const { icon, tone } = LOOKS[status];
  return (
    <span class={`badge ${tone}`}>
      <Icon name={icon} />
      {statusText(status)}
    </span>
  );
}
