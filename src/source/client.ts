import { CID } from 'multiformats/cid';
import { batchesOf } from '../base/batches.ts';
import { canonicalCid, spellingsOf, subjectKey } from '../base/cid.ts';
import { type DownloadOptions, statedLength } from '../base/download.ts';
import { CodedError } from '../base/errors.ts';
import type { Piece } from '../credential/examination.ts';
import { decodeCbor, fieldsOf } from '../credential/input/cbor.ts';
import { listedCids, looksAbsent } from './listing.ts';
import { readReply, type SourceError } from './reply.ts';

export type SourceOptions = Pick<DownloadOptions, 'fetch' | 'signal' | 'timeoutMs'>;

export interface LookUpResult {
  /** About the files that were asked for. The server verifies nothing, and nor does this client. */
  records: Uint8Array[];
  /** One of each kind. Unless this is empty, the source may hold more than `records`. */
  failures: SourceError[];
}

const MAX_LOOK_UP_BYTES = 32 * 1024 * 1024;
const REQUESTS_AT_ONCE = 4;
/** The server reads its whole database before it sends the first byte. */
const PULL_TIMEOUT_MS = 120_000;

/** Asks one source about files, under each spelling of these CIDs. Throws only when cancelled. */
export async function lookUp(
  source: string,
  cids: string[],
  options: SourceOptions,
): Promise<LookUpResult> {
  const { host } = new URL(source);
  const failures = new Map<string, SourceError>();
  const note = (error: SourceError): void => void failures.set(error.code, error);
  let received = 0;
  let isBroken = false;
  let listing: ReturnType<typeof listedCids> | undefined;

  function onBytes(length: number): void {
    received += length;
    if (received <= MAX_LOOK_UP_BYTES) return;
    throw new CodedError('too-large', `${host} sent over 32 MiB. Pull all of its records instead.`);
  }

  /** A static host has no file for an unknown CID. Its list of CIDs tells that from a wrong address. */
  async function isUnlisted(cid: string): Promise<boolean> {
    return (await (listing ??= listedCids(source, options)))?.has(cid) === false;
  }

  async function ask(cid: string): Promise<Uint8Array[]> {
    const url = `${source}/v1/c/${encodeURIComponent(cid)}`;
    const reply = readReply(url, { ...options, container: 'map', maxBytes: Infinity, onBytes });
    const records: Uint8Array[] = [];
    try {
      for await (const piece of reply) {
        const subject = 'bytes' in piece && subjectOf(piece.bytes);
        if (!subject) {
          note(new CodedError('not-records', `Part of the answer from ${host} is not a record.`));
        } else if (subject !== subjectKey(cid)) {
          const message = `${host} sent records about another file. They were left out.`;
          note(new CodedError('other-file', message));
        } else {
          records.push(piece.bytes);
        }
      }
    } catch (error) {
      options.signal?.throwIfAborted();
      if (looksAbsent(error) && (await isUnlisted(cid))) return records;
      note(error as SourceError);
      isBroken = true;
    }
    return records;
  }

  const found: Uint8Array[][] = [];
  // The server matches a CID as text, so it is asked as given, and as Starling's tools write it.
  for (const batch of batchesOf([...new Set(cids.flatMap(spellingsOf))], REQUESTS_AT_ONCE)) {
    found.push(...(await Promise.all(batch.map(ask))));
    // A source that is not working need not learn about the other files.
    if (isBroken) break;
  }
  return { records: found.flat(), failures: [...failures.values()] };
}

/** Streams every record of a source, unverified. `onProgress` gets a share from 0 to 1, if known. */
export function pull(
  source: string,
  { onProgress, ...options }: SourceOptions & { onProgress?: (done: number) => void },
): AsyncGenerator<Piece> {
  let received = 0;
  let total: number | undefined;
  return readReply(`${source}/v1/atts`, {
    timeoutMs: PULL_TIMEOUT_MS,
    ...options,
    container: 'array',
    maxBytes: Infinity,
    onResponse: (response) => (total = statedLength(response)),
    onBytes(length) {
      received += length;
      if (total) onProgress?.(received / total);
    },
  });
}

function subjectOf(record: Uint8Array): string | undefined {
  try {
    const link = fieldsOf(fieldsOf(record)?.get('attestation'))?.get('CID');
    const cid = link && CID.asCID(decodeCbor(link));
    return cid ? canonicalCid(cid) : undefined;
  } catch {
    return undefined;
  }
}
