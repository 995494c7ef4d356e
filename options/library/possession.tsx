import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { ask } from '../../src/messaging/worker.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { useLoad } from '../../src/ui/hooks/use-load.ts';

/** Whose key a credential is bound to, and the size of its batch. Most have neither. */
export function PossessionNotice({ id }: { id: string }): JSX.Element | null {
  const { data, error } = useLoad(() => ask('possessionOf', { id }), [id]);
  if (!data) return <ErrorNotice error={error} />;
  const { holder, copies } = data;
  if (holder === 'nobody' && copies === 1) return null;
  return (
    <Notice tone={holder === 'another' ? 'caution' : undefined}>
      {holder === 'this-wallet' && t('receiveKeyHeld')}
      {holder === 'another' && t('receiveBoundElsewhere')}{' '}
      {copies > 1 && t('receiveCopies', { count: copies })}
    </Notice>
  );
}
