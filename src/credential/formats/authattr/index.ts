import { startsAsCbor } from '../../input/cbor.ts';
import type { EvidenceFormat } from '../format.ts';
import { examineAttestation } from './examine.ts';
import { asCredential, asRecord } from './export.ts';
import { TYPES } from './read-credential.ts';
import { isAttestation, readAttestation } from './read.ts';
import { signedOnly, withoutPadding } from './signed-only.ts';
import { stampable } from './stamp.ts';

/** Starling's Authenticated Attributes, as a credential or as a DAG-CBOR record. */
export const authattr: EvidenceFormat = {
  name: 'authattr',
  title: 'Authenticated Attributes',
  recognises: isAttestation,
  examine: (evidence, options) => examineAttestation(readAttestation(evidence), options),
  ciphertextOf: (evidence) => readAttestation(evidence).ciphertext,

  rankCopy: (bytes) => Number(startsAsCbor(bytes)),
  timestampProofOf: (evidence) => readAttestation(evidence).timestamp?.proof,
  withoutPadding: (evidence) => withoutPadding(readAttestation(evidence)),
  stampable,

  extensionOf: ({ parsed }) => parsed.syntax,
  asCredential,
  asRecord,

  present: signedOnly,
  fixedTypes: TYPES,
  // An attestation's own id is a CID too, and its JSON hides links in base64.
  contentOf: ({ verdict }) => verdict.claims.map(({ value }) => value),
};
