const DATA_SCRIPT = /json|jwt|^application\/v[cp]\b/i;

/** Whether this element's text may hold credentials: a data script, or text shown as code. */
export function isBlock(element: Element): boolean {
  const { localName, parentElement } = element;
  if (localName === 'script') return DATA_SCRIPT.test(element.getAttribute('type') ?? '');
  return (localName === 'pre' || localName === 'code') && !parentElement?.closest('pre, code');
}
