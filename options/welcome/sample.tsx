import type { JSX } from 'preact';
import { fromBase64 } from '../../src/base/bytes.ts';
import { t } from '../../src/i18n/text.ts';
import { call } from '../../src/messaging/worker.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { useCollection } from '../../src/ui/hooks/collections.ts';
import { useSamples } from '../../src/ui/hooks/samples.ts';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import type { Sample } from '../../src/wallet/model.ts';
import { go } from '../router.ts';

/** Signs a new sample, and shows it in the library. */
export function OpenSample({ primary }: { primary?: boolean }): JSX.Element {
  const opening = useAction(async () => {
    const { makeSample } = await import('../../src/demo/sample.ts');
    const capture = {
      via: 'import',
      at: new Date().toISOString(),
      label: t('sampleSource'),
    } as const;
    await call('addSample', { ...(await makeSample()), capture });
    go({ view: 'library' });
  });
  return (
    <>
      <button
        type="button"
        class={primary ? 'primary' : undefined}
        disabled={opening.busy}
        onClick={() => opening.run()}
      >
        {t('sampleOpen')}
      </button>
      <ErrorNotice error={opening.error} />
    </>
  );
}

/** Stands over the list while the wallet holds a sample, and over each of the sample's files. */
export function SampleNotice({ file }: { file?: string }): JSX.Element | null {
  const sample = useSamples().find(({ files }) => file === undefined || files.includes(file));
  const removing = useAction(async () => {
    const place: unknown = history.state;
    await call('removeSample');
    const isStillHere = history.state === place;
    if (file !== undefined && isStillHere) go({ view: 'library' });
  });
  if (!sample) return null;
  return (
    <>
      <Notice
        actions={
          <>
            {file === undefined && (
              <button
                type="button"
                class="small primary"
                onClick={() => go({ view: 'library', file: sample.files[0] })}
              >
                {t('sampleDispute')}
              </button>
            )}
            {file === sample.files[0] && <AddSampleKey sample={sample} />}
            <button
              type="button"
              class="small"
              disabled={removing.busy}
              onClick={() => removing.run()}
            >
              {t('sampleRemove')}
            </button>
          </>
        }
      >
        {t(file === undefined ? 'sampleHeld' : 'sampleFile')}
      </Notice>
      <ErrorNotice error={removing.error} />
    </>
  );
}

function AddSampleKey({ sample }: { sample: Sample }): JSX.Element | null {
  const { data: keys } = useCollection('keys');
  const adding = useAction(() =>
    call('addKeys', { keys: [{ key: fromBase64(sample.key), cid: sample.files[0] }] }),
  );
  if (!keys || [...keys.values()].some(({ key }) => key === sample.key)) return null;
  return (
    <>
      <ErrorNotice error={adding.error} />
      <button type="button" class="small" disabled={adding.busy} onClick={() => adding.run()}>
        {t('sampleUnseal')}
      </button>
    </>
  );
}
