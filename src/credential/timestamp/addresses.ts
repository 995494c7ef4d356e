import { CodedError } from '../../base/errors.ts';
import { isSecureAddress } from '../../base/secure-address.ts';

export const DEFAULT_BLOCK_EXPLORER = 'https://blockstream.info/api';

/** Those that the OpenTimestamps client allows. A `*` stands for the start of a host name. */
export const DEFAULT_CALENDARS = [
  'https://*.calendar.opentimestamps.org',
  'https://*.calendar.eternitywall.com',
  'https://*.calendar.catallaxy.com',
];

/** Stands in for a `*` while an address is parsed. */
const ANY_HOST = 'any-host-name';

/** The base address of a calendar or a block service, as a user typed it. */
export function parseServiceAddress(text: string): string {
  const typed = text.trim();
  const url = URL.canParse(withScheme(typed)) ? new URL(withScheme(typed)) : undefined;
  if (!url || !/^[\w.:[\]-]+$/.test(url.hostname) || url.username || url.password || url.search) {
    throw new CodedError('bad-address', `“${typed}” is not a service’s address.`);
  }
  // Whoever can change an answer on its way can choose the date that a proof shows.
  if (!isSecureAddress(url.href)) {
    throw new CodedError('bad-address', `“${typed}” must start with https://.`);
  }
  return url.origin + url.pathname.replace(/\/+$/, '');
}

/** Calendars' addresses, with spaces or lines between. A host name may start with `*.`. */
export function parseCalendars(text: string): string[] {
  const calendars = (text.match(/[^\s,]+/g) ?? []).map((typed) =>
    parseServiceAddress(
      withScheme(typed).replace(/^https:\/\/\*\./, `https://${ANY_HOST}.`),
    ).replace(`//${ANY_HOST}.`, '//*.'),
  );
  return [...new Set(calendars)];
}

function withScheme(address: string): string {
  return address.includes('://') ? address : `https://${address}`;
}
