import type { JSX } from 'preact';
import { formatTime } from '../../i18n/dates.ts';
import { t } from '../../i18n/text.ts';
import type { Overview } from '../../inspect/overview.ts';
import { Icon, type IconName } from '../controls/icon.tsx';
import { LongText } from '../evidence/value.tsx';

type Line = [IconName, tone: string, text: string];

/** Whether to rely on a file, in a few sentences. */
export function FileOverview({ overview }: { overview: Overview }): JSX.Element {
  return (
    <ul class="card stack tight overview">
      {linesOf(overview).map(([icon, tone, text]) => (
        <li key={text} class={tone}>
          <Icon name={icon} />
          <span>
            <LongText text={text} />
          </span>
        </li>
      ))}
    </ul>
  );
}

function linesOf(overview: Overview): Line[] {
  const { trustedSigners, unknownSigners, disputed, existedBy } = overview;
  const { invalid, unchecked, distrusted } = overview;
  const lines: [shown: unknown, ...Line][] = [
    [trustedSigners + unknownSigners === 0, 'warning', 'caution', t('fileNothingCounts')],
    [trustedSigners, 'person', 'good', t('fileTrusted', { count: trustedSigners })],
    [unknownSigners, 'person', '', t('fileUnknown', { count: unknownSigners })],
    [existedBy, 'clock', 'good', t('fileExistedBy', { time: formatTime(existedBy ?? '') })],
    [disputed.length, 'unequal', 'caution', t('fileDisputed', { names: disputed.join(', ') })],
    [invalid, 'fail', 'bad', t('fileInvalid', { count: invalid })],
    [distrusted, 'fail', 'bad', t('fileDistrusted', { count: distrusted })],
    [unchecked, 'unknown', 'caution', t('fileUnchecked', { count: unchecked })],
  ];
  return lines.filter(([shown]) => shown).map(([, ...line]) => line);
}
