import { once } from '../../../../base/once.ts';

/** JSON-LD is the largest part of the verifier, and attestations need none of it. */
export const loadJsonLd = once(() => import('./index.ts'));
