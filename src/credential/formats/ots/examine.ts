import { sha256 } from '@noble/hashes/sha2.js';
import { toBase64Url, toHex } from '../../../base/bytes.ts';
import { cidOfDigest } from '../../../base/cid.ts';
import type { Examination, VerifyOptions } from '../../examination.ts';
import { Malformed } from '../../malformed.ts';
import { checkTimestamp, TIMESTAMP_OUTCOMES, type TimestampCheck } from '../../timestamp/check.ts';
import { parseProof, ProofError, stampedHashOf } from '../../timestamp/proof.ts';
import { conclude } from '../../verdict.ts';

function digestOf(bytes: Uint8Array): Uint8Array {
  const { hash, digest } = stampedHashOf(bytes);
  if (hash === 'SHA-256') return digest;
  throw new Malformed(
    'unreadable',
    `This timestamp proof dates the ${hash} hash ${toHex(digest)}, but files are known here by SHA-256; check it with the OpenTimestamps client.`,
  );
}

/** A proof with an operation that is not run here is still worth keeping under its file. */
async function check(bytes: Uint8Array, options: VerifyOptions): Promise<TimestampCheck> {
  try {
    return await checkTimestamp({ proof: parseProof(bytes) }, options);
  } catch (error) {
    if (!(error instanceof ProofError) || error.code !== 'unsupported') throw error;
    const message = `The proof cannot be followed here: ${error.message}.`;
    const { answers = [] } = options;
    return { details: { state: 'unchecked', message }, answers, onlineChecks: [] };
  }
}

export async function examineProof(
  bytes: Uint8Array,
  options: VerifyOptions,
): Promise<Examination> {
  try {
    return describe(bytes, digestOf(bytes), await check(bytes, options));
  } catch (error) {
    if (!(error instanceof ProofError)) throw error;
    throw new Malformed(
      error.code === 'too-large' ? 'too-large' : 'unreadable',
      `This timestamp proof cannot be read, as ${error.message}; get it again.`,
    );
  }
}

function describe(
  bytes: Uint8Array,
  digest: Uint8Array,
  { details: timestamp, answers, onlineChecks }: TimestampCheck,
): Examination {
  const { state, message } = timestamp;
  const about = `This is a timestamp proof of the SHA-256 hash ${toHex(digest)}, which nobody signs.`;
  return {
    verdict: conclude({
      format: 'ots',
      subjects: [`urn:cid:${cidOfDigest(digest)}`],
      checks: { model: 'pass', timestamp: TIMESTAMP_OUTCOMES[state] },
      problems: [{ reason: 'no-proof', message: `${about} ${message}` }],
      warnings: state === 'failed' ? [{ code: 'timestamp-failed', message }] : [],
    }),
    identity: toBase64Url(sha256(bytes)),
    details: {
      types: ['Timestamp proof'],
      expandedTypes: [],
      timestamp,
      ...(onlineChecks.length > 0 && { onlineChecks }),
    },
    matchable: () => ({}),
    answers,
  };
}
