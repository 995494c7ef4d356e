const DATA_SCRIPT = /json|jwt|^application\/v[cp]\b/i;

const BADGE_NAMESPACE = /^https?:\/\/(?:purl\.imsglobal\.org\/ob\/|openbadges\.org)/;

/** Whether this is where an Open Badge is baked into an SVG. HTML keeps the prefix as part of the name. */
export function isBadge({ localName, namespaceURI }: Element): boolean {
  if (localName === 'credential') return BADGE_NAMESPACE.test(namespaceURI ?? '');
  return localName === 'openbadges:credential';
}

/** Whether this element's text may hold credentials: a data script, a badge, or text shown as code. */
export function isBlock(element: Element): boolean {
  const { localName, parentElement } = element;
  if (localName === 'script') return DATA_SCRIPT.test(element.getAttribute('type') ?? '');
  if (isBadge(element)) return true;
  return (localName === 'pre' || localName === 'code') && !parentElement?.closest('pre, code');
}
