import type { Details, Examination, TimestampDetails, ExamineOptions } from '../../examination.ts';
import { isWeakKey, verifyEd25519 } from '../../keys/ed25519.ts';
import { labelOf } from '../../secretbox.ts';
import { TIMESTAMP_OUTCOMES } from '../../timestamp/check.ts';
import { conclude, type Outcome, type Problem, type Warning } from '../../verdict.ts';
import { type Attestation, type Signature } from './attestation.ts';
import { type Content, readContent, unseal } from './content.ts';
import { identityOfProven, identityOfUnproven } from './identity.ts';
import { altered, needsKey, PROBLEMS, unsupported } from './problems.ts';
import { PROOF_TYPE, TYPES } from './read-credential.ts';
import { isSalted } from './salt.ts';
import { examineTimestamp } from './timestamp.ts';
import { writeOutline, writeStatement, writeValue } from './write.ts';

const EXPANDED_TYPES = ['https://www.w3.org/2018/credentials#VerifiableCredential', TYPES[1]];
const DAY_MS = 24 * 60 * 60 * 1000;

interface ProofFindings {
  problems: Problem[];
  signature: Outcome;
  issuer: Outcome;
}

/** What is wrong with a signature that does not hold over the stated id. */
async function explainSignature({ publicKey, bytes }: Signature): Promise<Problem> {
  if (isWeakKey(publicKey)) return PROBLEMS.weakKey;
  const overNothing = await verifyEd25519(publicKey, new Uint8Array(), bytes);
  return overNothing ? PROBLEMS.emptyMessage : PROBLEMS.badSignature;
}

/** The signature proves only the stated id. The content is proven by hashing to that id. */
async function checkProof(
  attestation: Attestation,
  content: Content,
  { keys = [], checkSignature }: ExamineOptions,
): Promise<ProofFindings> {
  const { id, signature, issuer, otherProof } = attestation;
  const doubts = otherProof === undefined ? [] : [unsupported(otherProof, signature !== undefined)];
  if (!signature) {
    return {
      problems: doubts.length > 0 ? doubts : [PROBLEMS.noProof],
      signature: 'unknown',
      issuer: 'unknown',
    };
  }

  const holds = await verifyEd25519(signature.publicKey, id.bytes, signature.bytes, checkSignature);
  const faults = holds ? [] : [await explainSignature(signature)];
  if (content.state === 'altered') faults.push(altered(attestation));
  if (content.state === 'sealed') doubts.push(needsKey(attestation, keys.length > 0));
  const isIssuers = issuer === signature.signer;
  return {
    problems: [...faults, ...doubts, ...(isIssuers ? [] : [PROBLEMS.wrongIssuer])],
    signature: faults.length > 0 ? 'fail' : doubts.length > 0 ? 'unknown' : 'pass',
    issuer: isIssuers ? 'pass' : 'fail',
  };
}

function warningsOf(time: string, timestamp: TimestampDetails | undefined, now?: Date): Warning[] {
  const warnings: Warning[] = [];
  if (Date.parse(time) > (now?.getTime() ?? Date.now()) + DAY_MS) {
    warnings.push({
      code: 'future-time',
      message: 'The time that the signer claims lies in the future.',
    });
  }
  if (timestamp?.state === 'failed')
    warnings.push({ code: 'timestamp-failed', message: timestamp.message });
  if (timestamp?.state === 'confirmed' && !timestamp.heightFrom) {
    const message = 'The timestamp’s block header came with the credential; check it online too.';
    warnings.push({ code: 'timestamp-unvouched', message });
  }
  return warnings;
}

function detailsOf({ id, attribute, time }: Attestation, stored: Content): Details {
  const details: Details = {
    id: `urn:cid:${id.text}`,
    types: [...TYPES],
    expandedTypes: [...EXPANDED_TYPES],
    attribute,
    claimedTime: time,
  };
  if (stored.state === 'sealed') details.encryption = 'sealed';
  if (stored.state === 'clear' && stored.encrypted) details.encryption = 'opened';
  return details;
}

function open(
  attestation: Attestation,
  ciphertext: Uint8Array,
  { keys, keyByLabel }: ExamineOptions,
): Content | undefined {
  const likely = keyByLabel?.get(labelOf(ciphertext));
  return (
    (likely && unseal(attestation, ciphertext, [likely])) ?? unseal(attestation, ciphertext, keys)
  );
}

export async function examineAttestation(
  attestation: Attestation,
  options: ExamineOptions,
): Promise<Examination> {
  const { signature, issuer, attribute, timestamp } = attestation;
  const stored = readContent(attestation);
  const content =
    (stored.state === 'sealed' && open(attestation, stored.ciphertext, options)) || stored;
  const proof = await checkProof(attestation, content, options);
  const stamped = timestamp && (await examineTimestamp(timestamp, attestation, stored, options));

  const proven =
    proof.problems.length === 0 && content.state === 'clear' ? content.value : undefined;
  // What a key opened is neither matched nor part of the identity, which must not depend on options.
  const inClear = stored === content ? proven : undefined;
  const subject = `urn:cid:${attestation.subject.text}`;
  const details = detailsOf(attestation, stored);
  let value = proven?.value;
  if (value && details.encryption && isSalted(value)) {
    value = value.salted_value;
    details.salted = true;
  }
  if (stamped) details.timestamp = stamped.details;
  if (stamped?.onlineChecks.length) details.onlineChecks = stamped.onlineChecks;

  return {
    verdict: conclude({
      checks: {
        model: 'pass',
        signature: proof.signature,
        issuer: proof.issuer,
        timestamp: stamped ? TIMESTAMP_OUTCOMES[stamped.details.state] : 'none',
      },
      problems: proof.problems,
      format: 'authattr',
      issuer,
      subjects: [subject],
      claims: value === undefined ? [] : [{ subject, attribute, value }],
      unsigned: [...attestation.unsigned.keys()],
      warnings: warningsOf(attestation.time, stamped?.details, options.now),
    }),
    identity:
      signature && inClear
        ? identityOfProven(attestation, signature)
        : identityOfUnproven(attestation, stored),
    details,
    matchable: () =>
      proven
        ? writeStatement(attestation, inClear ? writeValue(inClear) : {})
        : writeOutline(attestation),
    securing: () => [{ type: PROOF_TYPE }],
    answers: stamped?.answers ?? [],
  };
}
