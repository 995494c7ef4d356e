import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { isSecureAddress } from '../../src/base/secure-address.ts';
import {
  DEFAULT_BLOCK_EXPLORER,
  DEFAULT_CALENDARS,
  parseCalendars,
  parseServiceAddress,
} from '../../src/credential/timestamp/addresses.ts';
import { t } from '../../src/i18n/text.ts';
import { ViewHeader } from '../../src/ui/controls/layout.tsx';
import { ErrorNotice, Notice } from '../../src/ui/controls/notice.tsx';
import { changeCollection, useSettings } from '../../src/ui/hooks/collections.ts';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { OwnTimestamps } from './own-timestamps.tsx';

/** When the wallet asks about timestamps, and whom. */
export function TimestampsView(): JSX.Element {
  return (
    <>
      <ViewHeader title={t('stampSettings')} intro={t('stampSettingsHint')} />
      <OwnTimestamps />
      <ServicesForm />
    </>
  );
}

function ServicesForm(): JSX.Element | null {
  const settings = useSettings();
  const [draft, setDraft] = useState<{ explorer?: string; calendars?: string }>({});
  const explorer = draft.explorer ?? settings?.blockExplorer ?? DEFAULT_BLOCK_EXPLORER;
  const calendars = draft.calendars ?? (settings?.calendars ?? DEFAULT_CALENDARS).join('\n');

  const saving = useAction(async (reset: boolean) => {
    await changeCollection('settings', [
      ['blockExplorer', reset ? null : parseServiceAddress(explorer)],
      ['calendars', reset ? null : parseCalendars(calendars)],
    ]);
    setDraft({});
    return true;
  });
  if (!settings) return null;
  // This form takes none, but a restored backup can bring them.
  const inClear = [settings.blockExplorer ?? [], settings.calendars ?? []]
    .flat()
    .filter((address) => URL.canParse(address) && !isSecureAddress(address));
  return (
    <form
      class="card stack"
      autocomplete="off"
      onSubmit={(event) => {
        event.preventDefault();
        saving.run(false);
      }}
    >
      <label class="field">
        {t('stampExplorer')}
        <input
          autocomplete="off"
          spellcheck={false}
          value={explorer}
          onInput={({ currentTarget }) => setDraft({ ...draft, explorer: currentTarget.value })}
        />
      </label>
      <label class="field">
        {t('stampCalendars')}
        <textarea
          autocomplete="off"
          spellcheck={false}
          rows={4}
          value={calendars}
          onInput={({ currentTarget }) => setDraft({ ...draft, calendars: currentTarget.value })}
        />
      </label>
      <p class="muted small">{t('stampCalendarsHint')}</p>
      {inClear.map((address) => (
        <Notice key={address} tone="caution">
          {t('serviceInClear', { address })}
        </Notice>
      ))}
      <ErrorNotice error={saving.error} />
      <div class="row">
        <button type="submit">{t('stampSave')}</button>
        <button type="button" class="quiet" onClick={() => saving.run(true)}>
          {t('stampReset')}
        </button>
        <span class="muted" aria-live="polite">
          {saving.result && Object.keys(draft).length === 0 && t('stampSaved')}
        </span>
      </div>
    </form>
  );
}
