import browser, { type Permissions } from 'webextension-polyfill';
import { CodedError } from '../../base/errors.ts';
import { t } from '../../i18n/text.ts';
import { IS_FIREFOX } from '../../messaging/firefox.ts';

/**
 * What each action sends, in the categories of Mozilla's add-on policy. The manifest lists them as
 * optional. A CID identifies something seen on a page; a credential can also name a person or a place.
 */
const DATA_SENT = {
  lookUp: ['websiteContent'],
  share: ['websiteContent', 'personallyIdentifyingInfo', 'locationInfo'],
} satisfies Record<string, Permissions.Permissions['data_collection']>;

export type DataUse = keyof typeof DATA_SENT;

/** Only Firefox has such permissions, and Chromium refuses a request that names them. */
export function dataPermissionsFor(use?: DataUse): Permissions.Permissions {
  return IS_FIREFOX && use ? { data_collection: DATA_SENT[use] } : {};
}

/** Call it before any `await` in a click's handler. Firefox prompts until the user has agreed once. */
export async function requireDataConsent(use: DataUse): Promise<void> {
  if (!IS_FIREFOX || (await browser.permissions.request(dataPermissionsFor(use)))) return;
  throw new CodedError('access-declined', t('dataConsentDeclined'));
}
