const VERSION = /^v?\d+([._-]\d+)*$/i;
const ACRONYMS = /\b(eu|eudi|id|pid|mdl|ehic|iban|vc)\b/g;

/**
 * A credential's type in words: "Press card" for `https://press.example/PressCard/v2`. The title
 * that its issuer gives it is in a document that would have to be fetched.
 */
export function titleOf(vct: string): string {
  const name = namingPartOf(vct.slice(0, 500))
    .replace(/(\p{Ll})(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1$3 $2$4')
    .split(/[\s_.:-]+/)
    .filter((word) => word !== '' && !VERSION.test(word))
    .join(' ')
    .toLowerCase()
    .replace(ACRONYMS, (acronym) => acronym.toUpperCase());
  return name ? name.charAt(0).toUpperCase() + name.slice(1) : vct;
}

/** Of an address, its last segment that is no version. Of another name, what follows its reversed domain. */
function namingPartOf(vct: string): string {
  const [, path] = /^https?:\/\/[^/]*(.*)/is.exec(vct.replace(/\?[^#]*/, '')) ?? [];
  if (path === undefined)
    return vct.replace(/^urn:(example:)?/i, '').replace(/^([a-z\d-]+\.){2,}(?=[a-z])/i, '');
  const segments = path.replace(/\.json$/i, '').split(/[/#]/);
  return segments.findLast((segment) => segment !== '' && !VERSION.test(segment)) ?? '';
}
