import { sha256 } from '@noble/hashes/sha2.js';
import { toHex } from '../base/bytes.ts';
import { type Examined, PADDING_BYTES } from './copies.ts';
import type { VerifyOptions } from './examination.ts';
import { examine } from './examine.ts';
import { recognise } from './formats/index.ts';
import { LIMITS } from './limits.ts';
import { MAX_PROOF_BYTES } from './timestamp/proof.ts';
import { timestampWorth } from './timestamp/worth.ts';

const MIB = 1024 * 1024;

/** On all the copies of one credential. The largest credential fits, with room beside it. */
const COPY_LIMITS = { count: 64, bytes: LIMITS.credentialBytes + 4 * MIB };

/** On those that prove nothing more than the others, and are kept only as a record of what came. */
export const SPARE_LIMITS = { count: 8, bytes: MIB };

/**
 * The copies worth keeping, out of those that `examineCopies` has put in order: the preferred one,
 * one for each further timestamp proof, and a few spares.
 */
export async function chooseCopies(
  [preferred, ...others]: [Examined, ...Examined[]],
  options: VerifyOptions,
): Promise<Uint8Array[]> {
  const proofs = new Set([undefined, proofIn(preferred)]);
  const carriers: Examined[] = [];
  const spares: Examined[] = [];
  for (const copy of others) {
    const proof = proofIn(copy);
    (proofs.has(proof) ? spares : carriers).push(copy);
    proofs.add(proof);
  }

  const kept = [preferred.bytes];
  const fits = (bytes: Uint8Array, among: Uint8Array[], limits: typeof COPY_LIMITS): boolean =>
    among.length < limits.count &&
    among.reduce((sum, { length }) => sum + length, bytes.length) <= limits.bytes;

  for (const copy of takingTurns([preferred, ...carriers]).slice(1)) {
    if (kept.length === COPY_LIMITS.count) break;
    const bytes = await withoutPadding(copy, options);
    if (fits(bytes, kept, COPY_LIMITS)) kept.push(bytes);
  }
  const firstSpare = kept.length;
  for (const { bytes } of spares) {
    if (fits(bytes, kept, COPY_LIMITS) && fits(bytes, kept.slice(firstSpare), SPARE_LIMITS))
      kept.push(bytes);
  }
  return kept;
}

/** Names the copy's timestamp proof, unless that can never prove anything. */
function proofIn({ bytes, examination }: Examined): string | undefined {
  if (['none', 'failed'].includes(timestampWorth(examination))) return undefined;
  const { format, evidence } = recognise(bytes);
  const proof = format.timestampProofOf?.(evidence);
  // Headers are left out: of two copies with one proof, the one whose header counts comes first.
  return proof && proof.length <= MAX_PROOF_BYTES ? toHex(sha256(proof)) : undefined;
}

/**
 * The first of each worth, then the second of each, and so on. Offline, a made-up path to a block
 * looks better than a real pending proof, so a flood of one kind must leave room for the others.
 */
function takingTurns(copies: Examined[]): Examined[] {
  const counts = new Map<string, number>();
  return copies
    .map((copy) => {
      const worth = timestampWorth(copy.examination);
      const turn = counts.get(worth) ?? 0;
      counts.set(worth, turn + 1);
      // A proof that no allowed service could confirm waits for all the others.
      return { copy, turn: worth === 'idle' && copy !== copies[0] ? turn + copies.length : turn };
    })
    .sort((a, b) => a.turn - b.turn)
    .map(({ copy }) => copy);
}

/** A padded copy that is kept for its proof is written anew, so that its padding takes no room. */
async function withoutPadding(
  { bytes, examination }: Examined,
  options: VerifyOptions,
): Promise<Uint8Array> {
  if (bytes.length <= PADDING_BYTES) return bytes;
  const { format, evidence } = recognise(bytes);
  const bare = format.withoutPadding?.(evidence);
  if (!bare || bare.length + PADDING_BYTES > bytes.length) return bytes;
  return (await examine(bare, options)).identity === examination.identity ? bare : bytes;
}
