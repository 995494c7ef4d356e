import { concatBytes, toUtf8 } from '../../../base/bytes.ts';
import type { JsonObject } from '../../../base/json.ts';
import type { VerifyOptions } from '../../examination.ts';
import { DEFAULT_CALENDARS } from '../../timestamp/addresses.ts';
import { readHeader } from '../../timestamp/header.ts';
import { anchorsIn, holds, MAX_ASKED, pendingIn, type Stamp } from '../../timestamp/known.ts';
import { type Leaf, parseProof, type Proof } from '../../timestamp/proof.ts';
import { isAllowed } from '../../timestamp/services.ts';
import { timestampWorth } from '../../timestamp/worth.ts';
import type { Check, Checked } from '../format.ts';
import type { Attestation } from './attestation.ts';
import { readContent } from './content.ts';
import { writeEvidence } from './evidence.ts';
import { readCredential } from './read-credential.ts';
import { writeCredential } from './write.ts';

/** A proof's magic number, version, hash and digest. */
const PROOF_HEAD_BYTES = 31 + 1 + 1 + 32;
const FORK = Uint8Array.of(0xff);

/** What was signed, and as much of its timestamp proof as could prove anything. */
export async function signedOnly(
  held: Checked,
  check: Check,
  { calendars }: VerifyOptions,
): Promise<Checked> {
  const text = JSON.stringify(held.credential);
  const attestation = readCredential(held.credential, text);
  const { signature, otherProof, timestamp } = attestation;
  // Nobody here can tell what a proof of another kind covers.
  if (!signature && otherProof) return held;
  const isWorthless = ['idle', 'failed'].includes(timestampWorth(held.examination));
  const bare = writeSigned(
    attestation,
    timestamp && !isWorthless ? prunedStamp(timestamp, calendars) : undefined,
  );
  return JSON.stringify(bare) === text ? held : check(bare);
}

/** What was signed, and the whole of its timestamp proof. Nothing if it has none. */
export function withoutPadding(attestation: Attestation): Uint8Array | undefined {
  const { timestamp } = attestation;
  return timestamp && toUtf8(JSON.stringify(writeSigned(attestation, readableStamp(timestamp))));
}

/** The attestation as a credential, with none of the members or spellings that it came in. */
function writeSigned(attestation: Attestation, stamp?: Stamp): JsonObject {
  const credential = writeCredential(attestation, readContent(attestation));
  if (stamp) credential.evidence = [writeEvidence(stamp)];
  return credential;
}

/** The stamp with only the headers that a check would read. */
function readableStamp({ proof, headers }: Stamp): Stamp {
  return { proof, headers: headers.slice(0, MAX_ASKED).filter(readHeader) };
}

/** Only the paths to Bitcoin and to allowed calendars, of which there must be one, and their headers. */
function prunedStamp(stamp: Stamp, calendars = DEFAULT_CALENDARS): Stamp {
  const proof = parseProof(stamp.proof);
  const anchors = anchorsIn(proof);
  const allowed = pendingIn(proof).filter((pending) => isAllowed(pending, calendars));
  const headers = readableStamp(stamp).headers.flatMap((bytes) => readHeader(bytes) ?? []);
  return {
    proof: withLeaves(proof, new Set([...anchors, ...allowed])),
    headers: headers
      .filter((header) => anchors.some((anchor) => holds(header, anchor)))
      .map(({ bytes }) => bytes),
  };
}

function withLeaves({ bytes, leaves }: Proof, kept: Set<Leaf>): Uint8Array {
  const routes = leaves.filter((leaf) => kept.has(leaf)).map(({ route }) => route);
  return concatBytes(bytes.subarray(0, PROOF_HEAD_BYTES), ...treeOf(routes));
}

/** A step that several routes share is one object, and is written once. */
function treeOf(routes: Uint8Array[][]): Uint8Array[] {
  const branches = new Map<Uint8Array, Uint8Array[][]>();
  for (const [step, ...rest] of routes) {
    if (step) branches.set(step, [...(branches.get(step) ?? []), rest]);
  }
  return [...branches].flatMap(([step, rests], index) => [
    ...(index < branches.size - 1 ? [FORK] : []),
    step,
    ...treeOf(rests),
  ]);
}
