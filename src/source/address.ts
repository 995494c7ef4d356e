import { CodedError } from '../base/errors.ts';
import { isSecureAddress } from '../base/secure-address.ts';

/** A source's base address, from whatever a user pasted: a bare host, or one of its API's addresses. */
export function parseSourceAddress(text: string): string {
  const typed = text.trim();
  const url = URL.parse(typed.includes('://') ? typed : `https://${typed}`);
  // Chromium would take a host with spaces or `*` in it, and a wildcard would widen the permission.
  if (!url || !/^https?:$/.test(url.protocol) || !/^[\w.:[\]-]+$/.test(url.hostname)) {
    throw new CodedError('bad-address', 'Give the server’s address, starting with https://.');
  }
  if (url.username || url.password) {
    throw new CodedError('bad-address', 'Leave the name and password out: reading needs none.');
  }
  if (!isSecureAddress(url.href)) {
    throw new CodedError(
      'bad-address',
      'Give an address that starts with https://. Over http://, anyone on the network could see which files you look up.',
    );
  }
  return url.origin + url.pathname.replace(/\/v1(\/(c\/.*|cids|atts|i))?\/*$|\/+$/, '');
}
