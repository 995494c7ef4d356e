import browser from 'webextension-polyfill';
import { CodedError } from '../../base/errors.ts';
import { hostPattern } from '../../base/host-pattern.ts';
import { t } from '../../i18n/text.ts';
import { hasHostAccess } from '../../messaging/host-permission.ts';
import { dataPermissionsFor, type DataUse } from './data-consent.ts';

/**
 * Call it before any `await` in a click's handler. It prompts only for what is not yet allowed, and
 * in Firefox the same prompt covers the data that `use` sends.
 */
export async function requireHostAccess(addresses: string[], use?: DataUse): Promise<void> {
  const origins = addresses.map(hostPattern);
  if (await browser.permissions.request({ origins, ...dataPermissionsFor(use) })) return;
  throw declined(addresses);
}

/** For after an `await`, when the browser would no longer prompt. */
export async function expectHostAccess(addresses: string[]): Promise<void> {
  if (!(await hasHostAccess(...addresses))) throw declined(addresses);
}

function declined(addresses: string[]): CodedError {
  const hosts = addresses.map((address) => new URL(address).hostname).join(', ');
  return new CodedError('access-declined', t('hostAccessDeclined', { hosts }));
}
