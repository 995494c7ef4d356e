import { type Bytes, joinBytes } from '../../base/bytes.ts';
import { download, type Fetch } from '../../base/download.ts';
import { CodedError, messageOf } from '../../base/errors.ts';
import { DEFAULT_CALENDARS } from './addresses.ts';
import { MAX_ASKED, pendingIn } from './known.ts';
import { merkleTree, withNonce } from './merkle.ts';
import { FORK, parseProof, ProofError, writeProof } from './proof.ts';
import { isAllowed } from './services.ts';

/** A real reply has about 200 bytes, and is copied into every proof of the batch. */
const MAX_REPLY_BYTES = 2048;
const DEADLINE_MS = 20_000;

/** The usual calendars take digests at other addresses than those that their proofs name. */
const AGGREGATORS = new Map([
  [
    'https://*.calendar.opentimestamps.org',
    ['https://a.pool.opentimestamps.org', 'https://b.pool.opentimestamps.org'],
  ],
  ['https://*.calendar.eternitywall.com', ['https://a.pool.eternitywall.com']],
  ['https://*.calendar.catallaxy.com', ['https://ots.btc.catallaxy.com']],
]);

export interface SubmitOptions {
  fetch: Fetch;
  /** Where to send the batch. The usual public calendars, by default. */
  calendars?: string[];
  /** Refuses a proof that none of these calendars could complete. */
  allowed?: string[];
  signal?: AbortSignal;
}

export interface Submission {
  /** One for each digest, in their order. Absent if no calendar answered. */
  proofs?: Uint8Array[];
  /** A sentence for each calendar that gave nothing. */
  failures: string[];
}

/** Where digests go, for a list of allowed calendars. Any other name with a `*` gives no address. */
export function submissionAddresses(allowed = DEFAULT_CALENDARS): string[] {
  const addresses = allowed.flatMap((calendar) =>
    calendar.includes('*') ? (AGGREGATORS.get(calendar) ?? []) : calendar,
  );
  return [...new Set(addresses)];
}

/**
 * Gets a pending proof for each SHA-256 digest. Each calendar is asked once, and sees 32 bytes that
 * it can tie neither to a digest nor to what another calendar saw. Throws only when cancelled.
 */
export async function submitDigests(
  digests: Uint8Array[],
  { calendars = submissionAddresses(), ...options }: SubmitOptions,
): Promise<Submission> {
  const [first] = digests;
  if (!first) return { proofs: [], failures: [] };
  if (calendars.length === 0) return { failures: ['No calendar is set that takes timestamps.'] };
  const { root, paths } = merkleTree(digests);
  const asked = calendars.slice(0, MAX_ASKED);
  const replies = await Promise.allSettled(asked.map((url) => branchFrom(url, root, options)));
  options.signal?.throwIfAborted();

  const failures = calendars
    .slice(MAX_ASKED)
    .map(
      (url) => `${new URL(url).host} was not asked: a proof has ${MAX_ASKED} calendars at most.`,
    );
  const branches: Uint8Array[] = [];
  for (const [index, reply] of replies.entries()) {
    if (reply.status === 'rejected') {
      failures.push(messageOf(reply.reason));
    } else if (isReadable(proofOf(first, paths[0], [...branches, reply.value]))) {
      // No path is longer than the first, so every proof is within the reader's bounds.
      branches.push(reply.value);
    } else {
      failures.push(notAProof(asked[index] ?? '').message);
    }
  }
  if (branches.length === 0) return { failures };
  return { proofs: digests.map((digest, at) => proofOf(digest, paths[at], branches)), failures };
}

/** The steps from the root to one calendar's promise. */
async function branchFrom(
  calendar: string,
  root: Bytes,
  { fetch, allowed, signal }: SubmitOptions,
): Promise<Uint8Array> {
  const { steps, result } = withNonce(root);
  const reply = await download(`${calendar.replace(/\/$/, '')}/digest`, {
    fetch,
    signal,
    maxBytes: MAX_REPLY_BYTES,
    deadlineMs: DEADLINE_MS,
    followRedirects: false,
    init: {
      method: 'POST',
      headers: { accept: 'application/vnd.opentimestamps.v1' },
      body: result,
    },
  });
  const alone = writeProof(result, [reply]);
  const pending = isReadable(alone) ? pendingIn(parseProof(alone)) : [];
  if (!pending[0]) throw notAProof(calendar);
  if (allowed && !pending.some((leaf) => isAllowed(leaf, allowed))) {
    throw new CodedError(
      'calendar-not-allowed',
      `${new URL(calendar).host} gave a proof that waits at ${pending[0].uri}, which is not among the allowed calendars.`,
    );
  }
  return joinBytes([...steps, reply]);
}

function proofOf(digest: Uint8Array, path: Uint8Array[] = [], branches: Uint8Array[]): Uint8Array {
  const forked = branches.flatMap((branch, index) =>
    index < branches.length - 1 ? [Uint8Array.of(FORK), branch] : [branch],
  );
  return writeProof(digest, [...path, ...forked]);
}

function isReadable(proof: Uint8Array): boolean {
  try {
    parseProof(proof);
    return true;
  } catch (error) {
    if (error instanceof ProofError) return false;
    throw error;
  }
}

function notAProof(calendar: string): CodedError {
  return new CodedError('not-a-proof', `${new URL(calendar).host} did not answer with a proof.`);
}
