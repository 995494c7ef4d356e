import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { isSecureAddress } from '../../src/base/secure-address.ts';
import { t } from '../../src/i18n/text.ts';
import { fetchPrivately } from '../../src/messaging/private-fetch.ts';
import { call } from '../../src/messaging/worker.ts';
import { pull } from '../../src/source/client.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { changeCollection } from '../../src/ui/hooks/collections.ts';
import { createProvider } from '../../src/ui/hooks/create-provider.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { captureFrom } from '../../src/ui/online/ask-sources.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';
import { SaveResults } from '../../src/ui/saving/save-results.tsx';
import { useSaving } from '../../src/ui/saving/use-saving.ts';

/** One pull at a time. `pulled` is the address of the latest. */
export const [PullProvider, usePull] = createProvider(() => {
  const saving = useSaving();
  const [pulled, setPulled] = useState<string>();
  const done = useRef<number | undefined>(undefined);

  function start(address: string, name: string): Promise<void> {
    setPulled(address);
    done.current = undefined;
    const onProgress = (share: number): void => void (done.current = share);
    return saving.start((signal) => [
      {
        pieces: pull(address, { fetch: fetchPrivately, signal, onProgress }),
        capture: captureFrom(address, name),
      },
    ]);
  }
  return { saving, pulled, start, done: done.current };
});

export function SourceRow({ address, name }: { address: string; name: string }): JSX.Element {
  const { saving, pulled, start, done } = usePull();
  const isPulled = pulled === address;
  const pulling = useAction(async () => {
    await requireHostAccess([address]);
    await start(address, name);
  });
  const removing = useAction(async () => {
    await changeCollection('sources', [[address, null]]);
    await call('releaseHost', { address });
  });

  return (
    <li class="stack">
      <div class="row wrap">
        <div class="grow">
          <strong>
            <Untrusted text={name} />
          </strong>
          <p class="muted small">
            <Untrusted text={address} />
          </p>
        </div>
        {!isSecureAddress(address) && (
          <span class="badge caution">
            <Icon name="warning" />
            {t('sourceInClear')}
          </span>
        )}
        <button
          type="button"
          disabled={pulling.busy || saving.running}
          onClick={() => pulling.run()}
        >
          <Icon name="download" />
          {t('sourcePull')}
        </button>
        <button
          type="button"
          class="quiet"
          disabled={isPulled && saving.running}
          onClick={() => removing.run()}
        >
          <Icon name="trash" />
          {t('remove')}
        </button>
      </div>
      {!isSecureAddress(address) && <p class="muted small">{t('sourceInClearHint')}</p>}
      <ErrorNotice error={pulling.error ?? removing.error} />
      {isPulled && <SaveResults saving={saving} done={done} />}
    </li>
  );
}
