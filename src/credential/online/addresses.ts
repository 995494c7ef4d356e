const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
/** Addresses by number, and names that only a private network resolves. */
const NOT_PUBLIC = /^[\d.]+$|^\[|^[^.]+$|\.(local|localhost|localdomain|internal|lan|home\.arpa)$/;

/**
 * Whether an address that a credential names may be asked. A stranger chose it, so it must not
 * reach into the user's network or travel in clear. Loopback serves issuers under development.
 */
export function mayAsk(address: string): boolean {
  if (!URL.canParse(address)) return false;
  const { protocol, hostname, username, password } = new URL(address);
  if (username || password) return false;
  if (LOOPBACK.test(hostname)) return protocol === 'https:' || protocol === 'http:';
  return protocol === 'https:' && !NOT_PUBLIC.test(hostname.replace(/\.+$/, ''));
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
