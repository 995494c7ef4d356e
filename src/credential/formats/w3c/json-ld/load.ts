import type * as JsonLd from './index.ts';

let loading: Promise<typeof JsonLd> | undefined;

/** JSON-LD is the largest part of the verifier, and attestations need none of it. */
export function loadJsonLd(): Promise<typeof JsonLd> {
  // Even for a loaded module, `import()` can cost more than checking a signature.
  return (loading ??= import('./index.ts'));
}
