import browser from 'webextension-polyfill';
import { hostPattern } from '../base/host-pattern.ts';

export function hasHostAccess(...addresses: string[]): Promise<boolean> {
  return browser.permissions.contains({ origins: addresses.map(hostPattern) });
}
