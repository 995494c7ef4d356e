// Issues, derives and verifies ecdsa-sd-2023 and bbs-2023 credentials with Digital Bazaar's suites.
import * as bbs from '@digitalbazaar/bbs-2023-cryptosuite';
import * as Bls12381Multikey from '@digitalbazaar/bls12-381-multikey';
import { DataIntegrityProof } from '@digitalbazaar/data-integrity';
import * as ecdsaSd from '@digitalbazaar/ecdsa-sd-2023-cryptosuite';
import jsigs from 'jsonld-signatures';
import { createIssuer, documentLoaderFor, draft } from './issue-standard.js';

const LIBRARIES = { 'ecdsa-sd-2023': ecdsaSd, 'bbs-2023': bbs };
const MULTIKEY = 'https://w3id.org/security/multikey/v1';

export const SELECTIVE_SUITES = Object.keys(LIBRARIES);

const purpose = () => new jsigs.purposes.AssertionProofPurpose();

/** An issuer whose key fits `suite`. `id` is as for `createIssuer`, but BBS has no `did:jwk`. */
export async function createSelectiveIssuer(suite, { id = 'did:key' } = {}) {
  if (suite === 'ecdsa-sd-2023') {
    const issuer = createIssuer({ type: 'P-256', id });
    const signer = { id: issuer.keyId, algorithm: 'P-256', sign: ({ data }) => issuer.sign(data) };
    return { ...issuer, suite, signer };
  }
  const pair = await Bls12381Multikey.generateBbsKeyPair({ algorithm: 'BBS-BLS12-381-SHA-256' });
  const { publicKeyMultibase } = pair;
  const controller = id === 'did:key' ? `did:key:${publicKeyMultibase}` : id;
  const keyId = `${controller}#${id === 'did:key' ? publicKeyMultibase : 'key-1'}`;
  const document = {
    '@context': ['https://www.w3.org/ns/did/v1', MULTIKEY],
    id: controller,
    verificationMethod: [{ id: keyId, controller, type: 'Multikey', publicKeyMultibase }],
    assertionMethod: [keyId],
  };
  return { id: controller, keyId, document, suite, signer: { ...pair.signer(), id: keyId } };
}

/** Adds a base proof, beside any proofs that `credential` has. `mandatory` holds JSON pointers. */
export async function issueBase(issuer, credential = draft(issuer), options = {}) {
  const { mandatory = ['/issuer', '/validFrom'], proof, contexts } = options;
  const cryptosuite = LIBRARIES[issuer.suite].createSignCryptosuite({
    mandatoryPointers: mandatory,
  });
  const suite = Object.assign(new DataIntegrityProof({ signer: issuer.signer, cryptosuite }), {
    proof,
  });
  const documentLoader = documentLoaderFor(contexts);
  return structuredClone(
    await jsigs.sign(structuredClone(credential), { suite, purpose: purpose(), documentLoader }),
  );
}

/** What another wallet would make of `base`, showing the claims at these JSON pointers. */
export function deriveWithPeer(base, selectivePointers, { contexts } = {}) {
  const cryptosuite = LIBRARIES[base.proof.cryptosuite].createDiscloseCryptosuite({
    selectivePointers,
  });
  return jsigs.derive(structuredClone(base), {
    suite: new DataIntegrityProof({ cryptosuite }),
    purpose: purpose(),
    documentLoader: documentLoaderFor(contexts),
  });
}

export function verifyingSuite(name) {
  return new DataIntegrityProof({ cryptosuite: LIBRARIES[name].createVerifyCryptosuite() });
}

/** Whether the peer accepts a derived proof. Without `issuer`, its key must be a `did:key`. */
export async function isAcceptedByPeer(derived, { issuer, contexts } = {}) {
  const { cryptosuite, verificationMethod: keyId } = derived.proof;
  const [controller, publicKeyMultibase] = keyId.split('#');
  const method = issuer?.document.verificationMethod[0] ?? {
    id: keyId,
    controller,
    type: 'Multikey',
    publicKeyMultibase,
  };
  const { verified } = await jsigs.verify(structuredClone(derived), {
    suite: verifyingSuite(cryptosuite),
    purpose: new jsigs.purposes.AssertionProofPurpose({
      controller: { id: controller, assertionMethod: [keyId] },
    }),
    documentLoader: documentLoaderFor({
      ...contexts,
      [keyId]: { '@context': MULTIKEY, ...method },
    }),
  });
  return verified;
}
