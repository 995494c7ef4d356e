// Tells an issuer's offer and a verifier's request from any other text, without asking anybody.
import { isMap } from '../../base/json.ts';

/** Far more than a QR code holds, and enough for a signed request with its certificates. */
export const MAX_LINK_LENGTH = 64 * 1024;

const OFFER_SCHEMES = ['openid-credential-offer', 'haip-vci', 'eudi-openid4ci'];
const REQUEST_SCHEMES = ['openid4vp', 'haip-vp', 'eudi-openid4vp', 'mdoc-openid4vp'];
/** Serves both protocols, so the parameters decide. */
const SHARED_SCHEME = 'haip';

const LINK_SCHEMES = [...OFFER_SCHEMES, ...REQUEST_SCHEMES, SHARED_SCHEME];

/** Rules out nearly all text at little cost. */
const HINT = /openid|haip|credential_offer/i;
const IN_TEXT = new RegExp(`(?<![\\w+-])(?:${LINK_SCHEMES.join('|')}|https?):[/?][^\\s<>]+`, 'gi');

export interface OpenIdLink {
  kind: 'offer' | 'request';
  /** The whole link. It may hold a code that gets the credential, so it is never stored or shown. */
  link: string;
  /** The host that the link names, on the link's word alone. */
  host?: string;
}

/** A link with a scheme of these protocols counts even if it is broken, so that its fault gets named. */
export function readLink(text: string): OpenIdLink | undefined {
  if (!HINT.test(text)) return undefined;
  const link = text.trim();
  const scheme = /^([a-z][a-z\d-]*):[/?]/i.exec(link)?.[1]?.toLowerCase();
  if (!scheme || link.length > MAX_LINK_LENGTH || /[\r\n]/.test(link)) return undefined;
  const parameters = parametersOf(link);
  const kind = kindOf(scheme, parameters);
  if (!kind) return undefined;
  const address = kind === 'offer' ? issuerIn(parameters) : verifierIn(parameters);
  const host = URL.parse(address ?? '')?.host;
  return host ? { kind, link, host } : { kind, link };
}

/** The links in running text, such as an email, each once. */
export function linksIn(text: string): OpenIdLink[] {
  if (!HINT.test(text)) return [];
  // A lone link keeps its last dot, and the spaces of an offer whose JSON was left unescaped.
  const lone = /^\S+$|^[^\s{]+=\{.*\}$/.test(text.trim()) && readLink(text);
  if (lone) return [lone];
  const candidates = Array.from(text.matchAll(IN_TEXT), ([match]) => withoutPunctuation(match));
  return [...new Set(candidates)].flatMap((candidate) => readLink(candidate) ?? []);
}

/** Browsers disagree on how to parse an address with an unknown scheme, but not on its query. */
export function parametersOf(link: string): URLSearchParams {
  return new URLSearchParams(/^[^?#]*\?([^#]*)/.exec(link)?.[1]);
}

function kindOf(scheme: string, parameters: URLSearchParams): OpenIdLink['kind'] | undefined {
  if (OFFER_SCHEMES.includes(scheme)) return 'offer';
  if (REQUEST_SCHEMES.includes(scheme)) return 'request';
  const hasOffer = parameters.has('credential_offer') || parameters.has('credential_offer_uri');
  if (scheme === SHARED_SCHEME) return hasOffer ? 'offer' : 'request';
  return hasOffer && /^https?$/.test(scheme) ? 'offer' : undefined;
}

function issuerIn(parameters: URLSearchParams): string | null {
  const byValue = parameters.get('credential_offer');
  if (byValue === null) return parameters.get('credential_offer_uri');
  try {
    const offer: unknown = JSON.parse(byValue);
    const issuer = isMap(offer) ? offer.credential_issuer : undefined;
    return typeof issuer === 'string' ? issuer : null;
  } catch {
    return null;
  }
}

/** The host that is contacted first, or else the one that the verifier is named after. */
function verifierIn(parameters: URLSearchParams): string | null {
  const clientId = parameters.get('client_id') ?? '';
  return (
    parameters.get('request_uri') ??
    parameters.get('response_uri') ??
    parameters.get('redirect_uri') ??
    clientId.replace(/^redirect_uri:/, '').replace(/^x509_san_dns:/, 'https://')
  );
}

/** Without the end of the sentence, or the quotation mark or bracket, that follows it. */
function withoutPunctuation(candidate: string): string {
  let end = candidate.length;
  while (end > 0 && `.,;:!)]'"’”`.includes(candidate.charAt(end - 1))) end--;
  return candidate.slice(0, end);
}
