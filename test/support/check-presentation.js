// Judges a presentation with Digital Bazaar's libraries, and none of the project's verifier.
import { DataIntegrityProof } from '@digitalbazaar/data-integrity';
import { createVerifyCryptosuite as ecdsaJcs } from '@digitalbazaar/ecdsa-jcs-2019-cryptosuite';
import { createVerifyCryptosuite } from '@digitalbazaar/eddsa-jcs-2022-cryptosuite';
import { cryptosuite as eddsaRdfc } from '@digitalbazaar/eddsa-rdfc-2022-cryptosuite';
import * as vc from '@digitalbazaar/vc';
import jsigs from 'jsonld-signatures';
import { documentLoaderFor } from './issue-standard.js';

const MULTIKEY = 'https://w3id.org/security/multikey/v1';

const suite = [createVerifyCryptosuite(), ecdsaJcs(), eddsaRdfc].map(
  (cryptosuite) => new DataIntegrityProof({ cryptosuite }),
);

function documentLoader(url) {
  if (!url.startsWith('did:key:')) return documentLoaderFor()(url);
  const [did] = url.split('#');
  const publicKeyMultibase = did.slice('did:key:'.length);
  const id = `${did}#${publicKeyMultibase}`;
  const key = { '@context': MULTIKEY, id, type: 'Multikey', controller: did, publicKeyMultibase };
  const controller = {
    '@context': ['https://www.w3.org/ns/did/v1', MULTIKEY],
    id: did,
    verificationMethod: [key],
    assertionMethod: [id],
    authentication: [id],
  };
  return documentLoaderFor({ [did]: controller, [id]: key })(url);
}

/** The holder's proof and each credential. */
export function checkWithDigitalBazaar(presentation, audience) {
  const copy = structuredClone(presentation);
  return vc.verify({ presentation: copy, suite, documentLoader, ...audience });
}

/** The holder's proof alone, for credentials in formats that those libraries do not know. */
export async function holderProofHolds(presentation, audience) {
  const purpose = new jsigs.purposes.AuthenticationProofPurpose(audience);
  const copy = structuredClone(presentation);
  return (await jsigs.verify(copy, { suite, purpose, documentLoader })).verified;
}
