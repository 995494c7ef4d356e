import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { fetchPrivately } from '../../src/messaging/private-fetch.ts';
import { parseSourceAddress } from '../../src/source/address.ts';
import { lookUp } from '../../src/source/client.ts';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { changeCollection } from '../../src/ui/hooks/collections.ts';
import { type Job, useJob } from '../../src/ui/hooks/use-job.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';

/** Asking about it tries an address, and tells the server nothing of the user's files. */
const EMPTY_FILE = 'bafkreihdwdcefgh4dqkjv67uzcmw7ojee6xedzdetojuzjevtenxquvyku';

export function AddSource({ sources }: { sources?: ReadonlyMap<string, unknown> }): JSX.Element {
  const [name, setName] = useState('');
  const [address, setAddress] = useState('');
  const adding = useJob(async ({ signal }: Job<never>) => {
    const base = parseSourceAddress(address);
    await requireHostAccess([base]);
    const { failures } = await lookUp(base, [EMPTY_FILE], { fetch: fetchPrivately, signal });
    signal.throwIfAborted();
    const source = { name: name.trim() || new URL(base).host };
    // It is added all the same, since a server can be down, or out of reach from here.
    await changeCollection('sources', [[base, source]]);
    setName('');
    setAddress('');
    return failures[0] && { base, ...source, cause: failures[0].message };
  });

  return (
    <form
      class="card stack"
      onSubmit={(event) => {
        event.preventDefault();
        adding.run();
      }}
    >
      <div class="row wrap" style={{ alignItems: 'end' }}>
        <label class="field grow">
          {t('sourceName')}
          <input
            autocomplete="off"
            maxLength={100}
            value={name}
            onInput={(event) => setName(event.currentTarget.value)}
          />
        </label>
        <label class="field grow">
          {t('sourceAddress')}
          <input
            autocomplete="off"
            inputMode="url"
            spellcheck={false}
            placeholder="https://"
            required
            value={address}
            onInput={(event) => setAddress(event.currentTarget.value)}
          />
        </label>
        <button class="primary" disabled={adding.busy}>
          {t('sourceAdd')}
        </button>
      </div>
      {adding.busy && <Progress label={t('sourceAsking')} onCancel={adding.cancel} />}
      <ErrorNotice error={adding.error} />
      {adding.result && sources?.has(adding.result.base) && (
        <Notice tone="caution">{t('sourceDoubtful', adding.result)}</Notice>
      )}
    </form>
  );
}
