export const EVERY_SECURE_HOST = 'https://*/*';

/** The match pattern for an address's host. It covers every port, since Firefox's cannot name one. */
export function hostPattern(address: string): string {
  const { protocol, hostname } = new URL(address);
  return `${protocol}//${hostname}/*`;
}
