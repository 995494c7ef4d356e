import { equalBytes, fromBase64 } from '../../base/bytes.ts';
import type { Answer } from '../examination.ts';
import { type Header, readHeader } from './header.ts';
import { graft, type Leaf, parseProof, type Proof } from './proof.ts';
import { headerName, type Pending, upgradeName } from './services.ts';

/** A proof as it travels: its bytes, and any block headers that come with it. */
export interface Stamp {
  proof: Uint8Array;
  headers: Uint8Array[];
}

export type Anchor = Extract<Leaf, { type: 'bitcoin' }>;

/** Real proofs have up to four calendars. The bound keeps a planted one from causing a flood. */
export const MAX_ASKED = 8;

export function pendingIn({ leaves }: Proof): Pending[] {
  return leaves.filter((leaf) => leaf.type === 'pending').slice(0, MAX_ASKED);
}

/** The places where the proof reaches Bitcoin, the earliest first. */
export function anchorsIn({ leaves }: Proof): Anchor[] {
  const anchors = leaves.filter((leaf) => leaf.type === 'bitcoin');
  return anchors.sort((a, b) => a.height - b.height).slice(0, MAX_ASKED);
}

export function holds(header: Header, { commitment }: Anchor): boolean {
  return equalBytes(header.merkleRoot, commitment);
}

/** The proof with what calendars have answered so far. */
export function upgrade(proof: Proof, answers: Answer[]): Proof {
  // From the end, so that a graft does not move the places of those still to come.
  return pendingIn(proof).reduceRight((upgraded, pending) => {
    const answer = answers.length > 0 && answers.find(({ name }) => name === upgradeName(pending));
    try {
      return answer ? graft(upgraded, pending, fromBase64(answer.body)) : upgraded;
    } catch {
      return upgraded;
    }
  }, proof);
}

/** The header that a service gave for this height, and that service's host. */
export function keptHeader(
  height: number,
  answers: Answer[],
): { header: Header; from: string } | undefined {
  const answer = answers.find(({ name }) => name === headerName(height));
  try {
    const header = answer && readHeader(fromBase64(answer.body));
    return header && { header, from: new URL(answer.url).host };
  } catch {
    return undefined;
  }
}

/** The stamp with the kept answers folded in, so that it can be checked without them. */
export function complete(stamp: Stamp, answers: Answer[]): Stamp {
  let proof: Proof;
  try {
    proof = parseProof(stamp.proof);
  } catch {
    return stamp;
  }
  if (anchorsIn(proof).length === 0) proof = upgrade(proof, answers);
  const headers = [...stamp.headers];
  for (const { height } of anchorsIn(proof)) {
    const bytes = keptHeader(height, answers)?.header.bytes;
    if (bytes && !headers.some((other) => equalBytes(other, bytes))) headers.push(bytes);
  }
  return { proof: proof.bytes, headers };
}
