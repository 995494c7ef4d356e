// What the verifier gets from `loadJsonLd`, its only way into this folder.
export { canonicalGraph } from './canonical-graph.ts';
export { signedDocument, signedProofOptions } from './signed-document.ts';
export { checkTerms, expandTypes } from './terms.ts';
export { otherVersions } from './versions.ts';
