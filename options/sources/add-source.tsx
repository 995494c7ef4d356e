import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { parseSourceAddress } from '../../src/source/address.ts';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { changeCollection } from '../../src/ui/hooks/collections.ts';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { requireHostAccess } from '../../src/ui/online/host-access.ts';

export function AddSource(): JSX.Element {
  const [name, setName] = useState('');
  const [address, setAddress] = useState('');
  const adding = useAction(async () => {
    const base = parseSourceAddress(address);
    await requireHostAccess([base]);
    await changeCollection('sources', [[base, { name: name.trim() || new URL(base).host }]]);
    setName('');
    setAddress('');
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
      <ErrorNotice error={adding.error} />
    </form>
  );
}
