import { toUtf8 } from '../../../base/bytes.ts';
import { hashParts } from '../../../base/hash/parts.ts';
import { preload, PRELOAD_BYTES } from '../../../base/preload.ts';
import { recordFileCheckByHash } from '../../binding/file-checks.ts';
import type { FileCheck, Piece } from '../../examination.ts';
import { REMOTE_START } from '../../input/containers/manifest-store.ts';
import { Malformed } from '../../malformed.ts';
import { compareWithReading, isHashedAround, isSameStore } from './compare.ts';
import { mayCarry, storesIn } from './extract.ts';
import { FRAMINGS } from './framing.ts';
import { rawCidOf } from './hard-binding.ts';
import { readFile, WHOLE_FILE_BYTES } from './sdk/read-file.ts';
import { readBytes, STORE_TYPE } from './sdk/read.ts';
import { UNVERIFIED } from './sdk/settings.ts';
import type { Watch } from './sdk/thread.ts';
import { mediaTypeOfFile } from './signatures.ts';

const NOTHING = /JumbfNotFound|UnsupportedType/;
const REMOTE = /RemoteManifestUrl\("(.*)"\)/;

/**
 * The Content Credentials that a file carries, with the record of how the file compared. Nothing
 * if it has none. The signature is not judged here.
 */
export async function evidenceIn(
  file: Blob,
  { onRead, signal }: Watch = {},
): Promise<Piece | undefined> {
  const release = preload(file);
  try {
    const type = await mediaTypeOfFile(file);
    if (!type) return undefined;
    // The file is gone through twice: to compare it, and for its CID.
    const watch = { signal, onRead: (length: number) => onRead?.(length / 2) };
    return (await plainlyMatched(type, file, watch)) ?? (await foundBySdk(type, file, watch));
  } finally {
    release();
  }
}

async function pieceOf(
  bytes: Uint8Array,
  outcome: FileCheck['outcome'],
  cid: string,
): Promise<Piece> {
  const check = { cid, outcome, checkedAt: new Date().toISOString() };
  return { bytes, answers: [recordFileCheckByHash(await hashParts('SHA-256', [bytes]), check)] };
}

/** The store of a picture that has just one, and that is unchanged around it. */
async function plainlyMatched(type: string, file: Blob, watch: Watch): Promise<Piece | undefined> {
  if (!FRAMINGS.has(type) || file.size > PRELOAD_BYTES) return undefined;
  const stores = storesIn(type, file, watch.signal);
  const first = await stores.next();
  if (first.done || !(await stores.next()).done) return undefined;
  const bytes = first.value;
  const alone = await readBytes(STORE_TYPE, bytes, UNVERIFIED);
  if ('failure' in alone || !(await isHashedAround(bytes, alone.report, type, file, watch)))
    return undefined;
  return pieceOf(bytes, 'pass', await rawCidOf(file, watch));
}

async function foundBySdk(type: string, file: Blob, watch: Watch): Promise<Piece | undefined> {
  const { signal } = watch;
  // The SDK seeks through a recording, but may hold a picture or a PDF whole only to find nothing.
  const isCostly = file.size > WHOLE_FILE_BYTES && !/^(video|audio)\//.test(type);
  if (isCostly && !(await mayCarry(type, file, signal))) return undefined;
  const inFile = await readFile(type, file, watch);
  const failure = 'failure' in inFile ? inFile.failure : '';
  if (NOTHING.test(failure)) return undefined;

  const address = REMOTE.exec(failure)?.[1];
  if (address !== undefined) {
    const cid = await rawCidOf(file, watch);
    // The CID keeps apart the notes of files that name one address. It is never read back.
    const note = toUtf8(`${REMOTE_START}${address}\n${cid}\n`);
    return { ...(await pieceOf(note, 'unknown', cid)), file };
  }

  for await (const bytes of storesIn(type, file, signal)) {
    const alone = await readBytes(STORE_TYPE, bytes, UNVERIFIED);
    if ('report' in inFile && !('report' in alone && isSameStore(alone.report, inFile.report)))
      continue;
    // Examining it will say what is wrong with it.
    if ('failure' in alone) return { bytes };
    const outcome = await compareWithReading(alone.report, file, inFile, watch);
    return pieceOf(bytes, outcome, await rawCidOf(file, watch));
  }
  if ('failure' in inFile) return undefined;
  throw new Malformed(
    'unreadable',
    'This file holds Content Credentials in a way that cannot be copied out of it; check it with the signer’s own tool.',
  );
}
