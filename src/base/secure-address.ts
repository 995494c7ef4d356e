const LOOPBACK = /^(?:(?:.+\.)?localhost|127(?:\.\d+){3}|\[::1\])$/;
/** The URL parser writes every spelling of an IP address in one of these two ways. */
const BY_NUMBER = /^[\d.]+$|^\[/;
const PRIVATE_NAME =
  /^[^.]*$|\.(?:local|localhost|localdomain|internal|intranet|private|corp|home|lan|home\.arpa)$/;

/**
 * Where an address leads, as far as its spelling tells. Any other address by number counts as
 * private, since a public service has a name.
 */
export function networkOf(address: string): 'loopback' | 'private' | 'public' {
  const { hostname } = new URL(address);
  if (LOOPBACK.test(hostname)) return 'loopback';
  const host = hostname.replace(/\.+$/, '');
  return BY_NUMBER.test(host) || PRIVATE_NAME.test(host) ? 'private' : 'public';
}

/** Whether nobody on the network can read or change what goes to this address. */
export function isSecureAddress(address: string): boolean {
  const { protocol } = new URL(address);
  return protocol === 'https:' || (protocol === 'http:' && networkOf(address) === 'loopback');
}

export type AddressFault = 'bad-address' | 'address-has-password' | 'not-https' | 'private-address';

/**
 * Why an address that a stranger chose must not be asked: it would travel in clear, or reach into
 * the user's network. Loopback passes, and is the caller's to judge.
 */
export function faultOf(address: string): AddressFault | undefined {
  const url = URL.parse(address);
  if (!url || !/^https?:$/.test(url.protocol)) return 'bad-address';
  // Chromium takes a host with `*` in it, which would widen a permission that is asked for it.
  if (!/^[\w.:[\]-]+$/.test(url.hostname)) return 'bad-address';
  if (url.username || url.password) return 'address-has-password';
  if (networkOf(address) === 'private') return 'private-address';
  return isSecureAddress(address) ? undefined : 'not-https';
}
