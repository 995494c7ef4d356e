// A presentation is itself a W3C document with an embedded proof or in a JWT, whatever it carries.
// This is the one door through which the code that makes and checks presentations reaches that
// format.

export { audienceProblems } from './formats/audience.ts';
export { checkProofs } from './formats/w3c/data-integrity/check-proofs.ts';
export { addProof } from './formats/w3c/data-integrity/sign.ts';
export { datesOf, timeFaultsOf } from './formats/w3c/jwt/credential.ts';
export { checkToken, readToken } from './formats/w3c/jwt/token.ts';
export { idOf, typesOf } from './formats/w3c/model/model.ts';

export const PRESENTATION_FORMAT = 'data-integrity';
