import { fileNameOf } from '../../base/file-name.ts';
import { type Link, PAGE_LIMITS } from '../findings.ts';
import { unmodifiedAddress } from '../replay-address.ts';

const CREDENTIAL_TYPE = /^application\/(?:v[cp]\b|jwt)/i;
const CREDENTIAL_NAME = /\.(?:v[cp]|jwt)$/i;
const DATA_TYPE = /^application\/(?:ld\+|x-nd)?json|cbor/i;
const DATA_NAME = /\.(?:json|jsonl|jsonld|ndjson|cbor)$/i;
const CREDENTIAL_WORD = /credential|attestation|(?<![a-z\d])(?:vcs?|creds?)(?![a-z])/i;
const LONGEST_LABEL = 200;

/** The address that an element links to or loads. */
export function addressOf(element: Element): URL | null {
  const isLink = element.localName === 'a' || element.localName === 'link';
  const address = element.getAttribute(isLink ? 'href' : 'src');
  return address ? URL.parse(address, element.baseURI) : null;
}

/** The link, if it may lead to credentials on this origin. Its looks decide: nothing is fetched. */
export function credentialLink(element: Element, url: URL): Link | undefined {
  const isOwn = url.origin === location.origin || url.protocol === 'data:';
  if (!isOwn || !element.matches('a, link:not([rel~=manifest], [as]), script')) return undefined;
  const attribute = (name: string): string => element.getAttribute(name) ?? '';
  const type = attribute('type');
  const name = attribute('download') || fileNameOf(url) || type;

  let announced =
    CREDENTIAL_TYPE.test(type) || CREDENTIAL_NAME.test(name) || /[?&]format=vc\b/.test(url.search);
  if (!announced) {
    if (!DATA_TYPE.test(type) && !DATA_NAME.test(name)) return undefined;
    const label = element.textContent.slice(0, LONGEST_LABEL);
    const words = [url.pathname, name, label, attribute('rel'), attribute('title')];
    announced = CREDENTIAL_WORD.test(words.join(' '));
  }
  const [address = ''] = url.href.split('#');
  return {
    url: unmodifiedAddress(address) ?? address,
    name: name.slice(0, LONGEST_LABEL),
    announced,
  };
}

/** The picture that a tab shows alone, which may be a baked badge or a QR code. */
export function pictureLink(url: URL): Link | undefined {
  const [address = ''] = url.href.split('#');
  if (address.length > PAGE_LIMITS.addressCharacters) return undefined;
  const name = fileNameOf(url).slice(0, LONGEST_LABEL);
  return { url: unmodifiedAddress(address) ?? address, name, announced: false, isPicture: true };
}
