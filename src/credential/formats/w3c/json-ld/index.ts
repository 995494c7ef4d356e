// What the verifier gets from `loadJsonLd`, its only way into this folder.
export { canonicalGraph, canonicalise, lineOf, relabelled } from './canonical-graph.ts';
export { excerpt } from './excerpt.ts';
export { linesAt } from './pointers.ts';
export { signedDocument, signedParts, signedProofOptions } from './signed-document.ts';
export { checkTerms, expandTypes } from './terms.ts';
export { otherVersions } from './versions.ts';
