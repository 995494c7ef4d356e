import type { JSX } from 'preact';
import type { Bytes } from '../../src/base/bytes.ts';
import { CodedError } from '../../src/base/errors.ts';
import { t } from '../../src/i18n/text.ts';
import { call } from '../../src/messaging/worker.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { saveFile } from '../../src/ui/controls/save-file.ts';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { zipOf } from '../export/zip.ts';

/** Saves the keys that open these sealed credentials, as Starling's tools keep them. */
export function SaveSealingKeys({ ids }: { ids: string[] }): JSX.Element {
  const saving = useAction(async () => {
    const files = await call('exportSealingKeys', { ids });
    const [first] = files;
    if (!first) throw new CodedError('no-key', t('sealNoKey'));
    // Starling's name holds the CID, and the browser remembers the names of downloads.
    if (files.length === 1) return saveFile('sealed-value.key', new Blob([first.bytes as Bytes]));
    const taken = new Set<string>();
    const entries = files.map(({ name, bytes }, index) => {
      const path = taken.has(name) ? `${index}/${name}` : name;
      taken.add(name);
      return { path, bytes };
    });
    saveFile('sealed-value-keys.zip', await zipOf(entries));
  });
  return (
    <>
      <div class="row">
        <button type="button" disabled={saving.busy} onClick={() => saving.run()}>
          <Icon name="key" />
          {t('sealSaveKey', { count: ids.length })}
        </button>
        <p class="grow muted small">{t('sealSaveKeyHint')}</p>
      </div>
      <ErrorNotice error={saving.error} />
    </>
  );
}
