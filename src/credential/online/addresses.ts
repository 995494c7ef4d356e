import { faultOf, networkOf } from '../../base/secure-address.ts';

/**
 * Whether an address that a credential names may be asked. A stranger chose it, so it must not
 * reach into the user's network or travel in clear. Loopback passes, and `Answers` decides who
 * may lead there.
 */
export function mayAsk(address: string): boolean {
  // Outside a browser, a name under `localhost` may be left to the network to resolve.
  return !faultOf(address) && !new URL(address).hostname.endsWith('.localhost');
}

export function isOnLoopback(address: string): boolean {
  return URL.canParse(address) && networkOf(address) === 'loopback';
}

/** Where an identifier's document is published, if that is somewhere on the web. */
export function addressOf(id: string): string | undefined {
  if (id.startsWith('https://')) return withoutFragment(id);
  const [, host, path] = /^did:web:([\w.-]+(?:%3A\d+)?)((?::[\w.%~-]+)*)$/i.exec(id) ?? [];
  if (!host) return undefined;
  const folder = path ? path.replaceAll(':', '/') : '/.well-known';
  return `https://${host.replace(/%3A/i, ':')}${folder}/did.json`;
}

/**
 * Whether an issuer's word is enough to ask loopback. That serves issuers under development, which
 * are on loopback themselves or have only a `did:key`.
 */
export function mayNameLoopback(issuer: string): boolean {
  if (issuer.startsWith('did:key:')) return true;
  return isOnLoopback(issuer.startsWith('http://') ? issuer : (addressOf(issuer) ?? ''));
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
