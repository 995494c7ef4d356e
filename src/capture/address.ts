import { parseCid } from '../base/cid.ts';

const SECRET_NAME =
  /^(?:aes|config|code|expires|pass|pwd|policy|sid|state|s[eprtv]|otp|ticket|headers|request_uri)$|^x-(?:amz|goog)-|key(?:-?pair-?id|id)?$|accessid|auth(?!or(?!iz))|credential|hmac|jwt|passw|secret|session|sig$|signature|token/i;
const JWT = /ey[\w-]{8,}\.ey[\w-]{8,}\./;
/** Too long and too mixed to be a heading's anchor. Paste and file sites keep the key there. */
const OPAQUE = /^(?=.*\d)(?=.*[a-z])(?:[\w+/]{20,}|(?=.*[A-Z])[\w+/!-]{20,})=*$/;
const NESTED = /^[^?#]*[?#].*=|\/\/[^/?#]*@/s;
const MAX_NESTING = 4;

/**
 * An address fit to be stored: no password, key, token or presigned parameter, in it or in an address
 * that it holds. The rest keeps its spelling. Addresses that are not on the web give nothing.
 */
export function withoutSecrets(address: string | undefined): string | undefined {
  return address && /^(?:https?|ipfs):/i.test(address) ? clean(address, 0) : undefined;
}

function clean(address: string, depth: number): string {
  const [, head = '', query, fragment] = /^([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s.exec(address) ?? [];
  const isKey = fragment !== undefined && OPAQUE.test(fragment) && !parseCid(fragment);
  return (
    // A replay address has a second address in its path.
    head.replace(/(?<=\/\/)[^/]*@/g, '').replace(/;\w*sess\w*=[^/;]*/gi, '') +
    cleanParameters('?', query, depth) +
    (isKey ? '' : cleanFragment(fragment, depth))
  );
}

/** A fragment holds parameters, or a route with a query of its own. */
function cleanFragment(fragment: string | undefined, depth: number): string {
  const [, route, query] = /^([^=&?]*)\?(.*)$/s.exec(fragment ?? '') ?? [];
  if (route === undefined) return cleanParameters('#', fragment, depth);
  return `#${JWT.test(route) ? '' : route}` + cleanParameters('?', query, depth);
}

function cleanParameters(mark: string, parameters: string | undefined, depth: number): string {
  const kept = (parameters?.split('&') ?? []).flatMap((parameter) => {
    const [name = '', value] = parameter.split(/=(.*)/s);
    if (JWT.test(parameter)) return [];
    if (value === undefined) return [parameter];
    if (SECRET_NAME.test(decode(name).replace(/^amp;/, ''))) return [];
    const inner = decode(value);
    if (!NESTED.test(inner)) return [parameter];
    if (depth === MAX_NESTING) return [];
    const cleaned = clean(inner, depth + 1);
    return [
      cleaned === inner ? parameter : `${name}=${encodeURIComponent(cleaned.toWellFormed())}`,
    ];
  });
  return kept.length > 0 ? mark + kept.join('&') : '';
}

/** Never throws, unlike `decodeURIComponent`. */
function decode(text: string): string {
  return new URLSearchParams(`=${text.replaceAll('+', '%2B')}`).get('') ?? '';
}
