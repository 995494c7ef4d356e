import type { JSX } from 'preact';
import { t } from '../../i18n/text.ts';
import type { Attribute, Version } from '../../inspect/attributes.ts';
import { counts } from '../../inspect/standing.ts';
import { Icon } from '../controls/icon.tsx';
import { Concerns } from '../evidence/concerns.tsx';

/** Its signer has attested the attribute again since, or another signer gives another value. */
export type Remark = 'earlier' | 'disputed';

export function remarkOn({ standing, latest }: Version, of: Attribute): Remark | undefined {
  if (!counts(standing)) return undefined;
  if (!latest) return 'earlier';
  return of.agreement === 'disagree' ? 'disputed' : undefined;
}

export function RemarkBadge({ remark }: { remark?: Remark }): JSX.Element | null {
  if (remark === 'disputed') return <Concerns concerns={[{ kind: 'disputed', count: 1 }]} />;
  if (!remark) return null;
  return (
    <span class="badge">
      <Icon name="clock" />
      {t('shareSuperseded')}
    </span>
  );
}
