import type { JsonObject } from '../../../base/json.ts';
import { notACredential } from '../../malformed.ts';
import { credentialJsonIn } from '../credential-json.ts';
import type { Evidence, EvidenceFormat } from '../format.ts';
import { signedOnly as signedDocument } from './data-integrity/signed-only.ts';
import { examineStandard } from './examine.ts';
import { envelop, signedOnly as signedEnvelope } from './jwt/envelope.ts';
import { typesOf } from './model/model.ts';

function securedIn({ parsed }: Evidence): JsonObject | string {
  if (parsed.syntax === 'cbor') throw notACredential('This CBOR is not a W3C credential');
  return parsed.syntax === 'jwt' ? parsed.token : parsed.document;
}

const dataModel: Omit<EvidenceFormat, 'name' | 'title' | 'recognises'> = {
  examine: (evidence, options) => examineStandard(securedIn(evidence), options),
  answersAffectStatus: true,
  usesContexts: true,
  extensionOf: ({ parsed }) => parsed.syntax,
  asCredential(evidence) {
    const secured = securedIn(evidence);
    return typeof secured === 'string' ? envelop(secured) : secured;
  },
};

/** A W3C credential as a compact token, bare or in an envelope. */
export const jwt: EvidenceFormat = {
  ...dataModel,
  name: 'jwt',
  title: 'Verifiable Credential as a JWT',
  recognises: ({ parsed }) =>
    parsed.syntax === 'jwt' ||
    typesOf(credentialJsonIn(parsed) ?? {}).includes('EnvelopedVerifiableCredential'),
  present: signedEnvelope,
};

/** A W3C credential with its proofs embedded, or with none. */
export const dataIntegrity: EvidenceFormat = {
  ...dataModel,
  name: 'data-integrity',
  title: 'Verifiable Credential with a Data Integrity proof',
  recognises: ({ parsed }) => credentialJsonIn(parsed) !== undefined,
  present: signedDocument,
};
