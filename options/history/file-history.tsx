import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { useCollection } from '../../src/ui/hooks/collections.ts';
import type { Sharing } from '../../src/wallet/model.ts';
import { SharingList } from './sharing-list.tsx';

/** Who was shown what about the file with these keys. Nothing, if nobody was. */
export function FileHistory({ keys }: { keys: string[] }): JSX.Element | null {
  const { data: history } = useCollection('history');
  const sharings = [...(history ?? [])].flatMap(([id, sharing]): [string, Sharing][] => {
    const credentials = sharing.credentials.filter((shared) =>
      shared.keys.some((key) => keys.includes(key)),
    );
    return credentials.length > 0 ? [[id, { ...sharing, credentials }]] : [];
  });
  if (sharings.length === 0) return null;
  return (
    <section class="stack">
      <h2>{t('sharingOfFile')}</h2>
      <SharingList sharings={sharings} ofOneFile />
    </section>
  );
}
