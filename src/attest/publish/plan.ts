import { batchesOf } from '../../base/batches.ts';
import { toUtf8 } from '../../base/bytes.ts';
import { cidOfIdentifier, subjectKey } from '../../base/cid.ts';
import type { JsonObject } from '../../base/json.ts';
import { compareCopies, type Examined } from '../../credential/copies.ts';
import type { Answer, Details, Examination } from '../../credential/examination.ts';
import { examine } from '../../credential/examine.ts';
import { asCredential, asRecord } from '../../credential/export.ts';
import { formatOf, recognise } from '../../credential/formats/index.ts';
import { signedOnly } from '../../credential/signed-only.ts';
import { pendingIn } from '../../credential/timestamp/known.ts';
import { parseProof } from '../../credential/timestamp/proof.ts';
import type { Value } from '../../credential/verdict.ts';
import { append, newestFirst } from '../../inspect/attributes.ts';
import { bestName, namesIn } from '../../inspect/name.ts';
import { claimedTimeOf, type Inspected } from '../../inspect/standing.ts';

const SIDE_BY_SIDE = 250;
/** A CID becomes a file's name, which has 255 bytes at most. */
const MAX_CID_LENGTH = 200;

/** A credential to publish. No key, capture, label or note is taken, so none can leak. */
export interface Candidate {
  bytes: Uint8Array;
  /** From online checks. Only what completes its timestamp proof is used. */
  answers?: Answer[];
  /**
   * A confidential value stays out unless its state is listed here. A `sealed` one is published as
   * ciphertext, and an `opened` one in clear.
   */
  allow?: Details['encryption'][];
}

/** All that becomes public of one attestation. */
export interface PublicAttestation {
  issuer: string;
  attribute: string;
  time: string;
  /** Absent while it is sealed. */
  value?: Value;
  encryption?: Details['encryption'];
  hasTimestamp: boolean;
  /**
   * Its key in the reply to `/v1/c/<cid>`. Absent if its signer has replaced it: it is then only in
   * `/v1/atts` and on the page.
   */
  servedAs?: string;
  credential: JsonObject;
  record: Uint8Array;
}

export interface PublicFile {
  /** As its attestations spell it. */
  cid: string;
  name?: string;
  /** By attribute, and then the newest first. */
  attestations: PublicAttestation[];
}

export interface LeftOut {
  /** Its position among the candidates. */
  index: number;
  reason: 'sealed' | 'opened' | 'not-verified' | 'other-format' | 'bad-subject';
  message: string;
}

/** What would become public, to be shown before anything is written. */
export interface Publication {
  files: PublicFile[];
  leftOut: LeftOut[];
}

type Accepted = Examined & Inspected & { credential: JsonObject; cid: string };
type Refusal = Omit<LeftOut, 'index'>;

const REFUSALS = {
  sealed: 'Its value is sealed.',
  opened: 'Its value was sealed, and this copy holds it in clear.',
  'other-format': 'Only Authenticated Attributes can be served as records.',
  'bad-subject': 'Its CID is too long to name a file.',
};

/** Verifies the candidates offline, and works out what is published. Copies of one count once. */
export async function planPublication(
  candidates: Candidate[],
  signal?: AbortSignal,
): Promise<Publication> {
  const results: (Accepted | Refusal)[] = [];
  for (const batch of batchesOf(candidates, SIDE_BY_SIDE)) {
    signal?.throwIfAborted();
    results.push(...(await Promise.all(batch.map(consider))));
  }
  const best = new Map<string, Accepted>();
  const leftOut: LeftOut[] = [];
  for (const [index, result] of results.entries()) {
    if ('reason' in result) leftOut.push({ index, ...result });
    else if (compareCopies(result, best.get(result.id) ?? result) <= 0) best.set(result.id, result);
  }
  const byFile = new Map<string, Accepted[]>();
  for (const accepted of best.values()) append(byFile, accepted.cid, accepted);
  return { files: sortedByKey(byFile).map(([cid, held]) => describeFile(cid, held)), leftOut };
}

async function consider({ bytes, answers, allow = [] }: Candidate): Promise<Accepted | Refusal> {
  const given = await examine(bytes, { answers });
  const { verdict, details } = given;
  const refuse = (reason: keyof typeof REFUSALS): Refusal => ({
    reason,
    message: REFUSALS[reason],
  });
  if (verdict.status !== 'malformed' && !formatOf(verdict)?.asRecord) return refuse('other-format');
  if (!isSigned(given)) return { reason: 'not-verified', message: verdict.message };
  if (details.encryption && !allow.includes(details.encryption)) return refuse(details.encryption);
  const cid = cidOfIdentifier(verdict.subjects[0] ?? '')?.toString();
  if (!cid || cid.length > MAX_CID_LENGTH) return refuse('bad-subject');

  const { credential, examination } = await signedOnly(
    asCredential(bytes, { evidence: true, answers }),
    { calendars: calendarsIn(bytes, given) },
  );
  const record = asRecord(toUtf8(JSON.stringify(credential)));
  return { ...examination, id: examination.identity, examination, bytes: record, credential, cid };
}

function isSigned({ verdict: { status, reason } }: Examination): boolean {
  return status === 'verified' || reason === 'needs-key';
}

/** A pending proof is kept whichever calendar it waits at. Each reader decides which ones to ask. */
function calendarsIn(bytes: Uint8Array, { details }: Examination): string[] {
  const { format, evidence } = recognise(bytes);
  const proof = details.timestamp?.state === 'pending' && format.timestampProofOf?.(evidence);
  return proof ? pendingIn(parseProof(proof)).map(({ uri }) => uri) : [];
}

function describeFile(cid: string, held: Accepted[]): PublicFile {
  const byAttribute = new Map<string, Accepted[]>();
  for (const one of newestFirst(held)) append(byAttribute, one.details.attribute ?? '', one);
  const taken = new Set(byAttribute.keys());

  const attestations = sortedByKey(byAttribute).flatMap(([attribute, versions]) => {
    const served = new Map(
      currentAmong(versions).map((one, at) => [
        one,
        at === 0 ? attribute : spareKey(attribute, taken),
      ]),
    );
    return versions.map((one) => describe(one, attribute, served.get(one)));
  });
  const keys = [subjectKey(cid)];
  const name = bestName(
    held.flatMap((one) => namesIn(one, keys)),
    new Map(),
  );
  return { cid, name, attestations };
}

/**
 * Each signer's latest, of versions that come newest first. A sealed one's attribute and time are
 * unproven, so it replaces nothing, and comes last.
 */
function currentAmong(versions: Accepted[]): Accepted[] {
  const lastSpoke = new Map<string | undefined, number>();
  const isSealed = ({ details }: Accepted): boolean => details.encryption === 'sealed';
  const latest = versions.filter((one) => {
    if (isSealed(one)) return false;
    const { issuer } = one.verdict;
    if (!lastSpoke.has(issuer)) lastSpoke.set(issuer, claimedTimeOf(one));
    return lastSpoke.get(issuer) === claimedTimeOf(one);
  });
  return [...latest, ...versions.filter(isSealed)];
}

/** Starling's reply has room for one record under an attribute, and a dispute must not go unseen. */
function spareKey(attribute: string, taken: Set<string>): string {
  for (let number = 2; ; number++) {
    const key = `${attribute} (${number})`;
    if (taken.has(key)) continue;
    taken.add(key);
    return key;
  }
}

function describe(
  { verdict, details, credential, bytes }: Accepted,
  attribute: string,
  servedAs?: string,
): PublicAttestation {
  return {
    issuer: verdict.issuer ?? '',
    attribute,
    time: details.claimedTime ?? '',
    value: verdict.claims[0]?.value,
    encryption: details.encryption,
    hasTimestamp: details.timestamp !== undefined,
    servedAs,
    credential,
    record: bytes,
  };
}

/** So that the same credentials give the same files, in whatever order they came. */
function sortedByKey<T>(map: Map<string, T>): [string, T][] {
  return [...map].sort(([a], [b]) => (a < b ? -1 : 1));
}
