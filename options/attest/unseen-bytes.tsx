import type { JSX } from 'preact';
import { subjectKey } from '../../src/base/cid.ts';
import { t } from '../../src/i18n/text.ts';
import { ask } from '../../src/messaging/worker.ts';
import { Notice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { useLoad } from '../../src/ui/hooks/use-load.ts';

/** Says so when the wallet knows a file only by others' word. Reading a file links its several CIDs. */
export function UnseenBytes({
  subject,
  name,
}: {
  subject: string;
  name?: string;
}): JSX.Element | null {
  const { data: keys } = useLoad(
    () => ask('linkedKeys', { keys: [subjectKey(subject)] }),
    [subject],
  );
  if (!keys || keys.length > 1) return null;
  return (
    <Notice tone="caution">
      <Untrusted text={name ? t('attestUnseenNamed', { name }) : t('attestUnseen')} />
    </Notice>
  );
}
