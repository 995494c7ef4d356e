import type { JSX } from 'preact';
import browser from 'webextension-polyfill';
import { CodedError } from '../../src/base/errors.ts';
import { EVERY_SECURE_HOST } from '../../src/base/host-pattern.ts';
import { t } from '../../src/i18n/text.ts';
import { IS_FIREFOX } from '../../src/messaging/firefox.ts';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { changeSetting, useSettings } from '../../src/ui/hooks/collections.ts';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { useLoad } from '../../src/ui/hooks/use-load.ts';

/** In Firefox the worker asks no host without permission, and a credential can name any. */
const ACCESS = { origins: [EVERY_SECURE_HOST] };

export function OnlineSetting(): JSX.Element {
  const settings = useSettings();
  const change = useAction(setCheckOnline);
  // A restore brings the setting without the permission, and the browser can take that back.
  const { data: permitted } = useLoad(
    async () => !IS_FIREFOX || browser.permissions.contains(ACCESS),
    [change.busy],
  );
  return (
    <div class="card stack tight">
      <label class="row">
        <input
          type="checkbox"
          autocomplete="off"
          aria-describedby="check-online-hint"
          disabled={!settings}
          checked={Boolean(settings?.checkOnline && permitted)}
          onChange={({ currentTarget }) => change.run(currentTarget.checked)}
        />
        <strong>{t('contextsOnline')}</strong>
      </label>
      <p id="check-online-hint" class="muted">
        {t('contextsOnlineHint')} {IS_FIREFOX && t('contextsOnlineAccess')}
      </p>
      <ErrorNotice error={change.error} />
    </div>
  );
}

async function setCheckOnline(on: boolean): Promise<void> {
  if (IS_FIREFOX && on && !(await browser.permissions.request(ACCESS)))
    throw new CodedError('access-declined', t('contextsOnlineDeclined'));
  await changeSetting('checkOnline', on);
  if (IS_FIREFOX && !on) await browser.permissions.remove(ACCESS);
}
