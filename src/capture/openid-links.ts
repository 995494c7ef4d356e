import { networkOf } from '../base/secure-address.ts';
import type { OpenIdLink } from '../credential/input/openid-link.ts';
import type { Destination } from '../messaging/destination.ts';
import { withoutSecrets } from './address.ts';

/** Stands for a page without a web address. Unlike no page at all, it may not lead to loopback. */
const UNKNOWN_PAGE = 'about:blank';

export type FoundOpenIdLink = OpenIdLink & Pick<Destination, 'foundOn'>;

/** Where an offer or a request is shown. Nothing is sent until the user acts there. */
export function openIdDestination({ kind, link, foundOn }: FoundOpenIdLink): Destination {
  return { view: kind === 'offer' ? 'receive' : 'present', link, foundOn };
}

/**
 * The page that answers for a link. `addresses` are the browser's word on who had a part in showing
 * it, the innermost first. The result is on loopback only if they all are, and if what they show is
 * not an archive's copy of a page from elsewhere.
 */
export function pageBehind(addresses: (string | undefined)[], { isArchived = false } = {}): string {
  const pages = addresses.map((address) => {
    const page = withoutSecrets(address);
    return page?.startsWith('http') && URL.canParse(page) ? page : undefined;
  });
  const remote = pages.find((page) => page && networkOf(page) !== 'loopback');
  return remote ?? (pages.every(Boolean) && !isArchived ? pages[0] : undefined) ?? UNKNOWN_PAGE;
}
