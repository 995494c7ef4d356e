import { faultOf } from '../../base/secure-address.ts';

/**
 * Whether an address that a credential names may be asked. A stranger chose it, so it must not
 * reach into the user's network or travel in clear. Loopback serves issuers under development.
 */
export function mayAsk(address: string): boolean {
  // Outside a browser, a name under `localhost` may be left to the network to resolve.
  return !faultOf(address) && !new URL(address).hostname.endsWith('.localhost');
}

/** The port is part of the host, unless it is the scheme's default. */
export function isOnHost(address: string, host: string): boolean {
  const url = new URL(address);
  const other = `${url.protocol}//${host}`;
  return URL.canParse(other) && new URL(other).host === url.host;
}

export function withoutFragment(url: string): string {
  const hash = url.indexOf('#');
  return hash < 0 ? url : url.slice(0, hash);
}
