import { toUtf8 } from '../../../base/bytes.ts';
import { recordFileCheck } from '../../binding/file-checks.ts';
import type { FileCheck, Piece } from '../../examination.ts';
import { REMOTE_START } from '../../input/containers/manifest-store.ts';
import { Malformed } from '../../malformed.ts';
import { compareWithReading, isSameStore } from './compare.ts';
import { mayCarry, storesIn } from './extract.ts';
import { rawCidOf } from './hard-binding.ts';
import { readFile, WHOLE_FILE_BYTES } from './sdk/read-file.ts';
import { readBytes, STORE_TYPE } from './sdk/read.ts';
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
  const type = await mediaTypeOfFile(file);
  if (!type) return undefined;
  // The SDK seeks through a recording, but may hold a picture or a PDF whole only to find nothing.
  const isCostly = file.size > WHOLE_FILE_BYTES && !/^(video|audio)\//.test(type);
  if (isCostly && !(await mayCarry(type, file, signal))) return undefined;
  // The file is read twice: by the SDK, and for its CID.
  const watch = { signal, onRead: (length: number) => onRead?.(length / 2) };
  const inFile = await readFile(type, file, watch);
  const failure = 'failure' in inFile ? inFile.failure : '';
  if (NOTHING.test(failure)) return undefined;

  function piece(bytes: Uint8Array, cid: string, outcome: FileCheck['outcome']): Piece {
    const checkedAt = new Date().toISOString();
    return { bytes, answers: [recordFileCheck(bytes, { cid, outcome, checkedAt })] };
  }

  const address = REMOTE.exec(failure)?.[1];
  if (address !== undefined) {
    const cid = await rawCidOf(file, watch);
    // The CID keeps apart the notes of files that name one address. It is never read back.
    return { ...piece(toUtf8(`${REMOTE_START}${address}\n${cid}\n`), cid, 'unknown'), file };
  }

  for await (const bytes of storesIn(type, file, signal)) {
    const alone = await readBytes(STORE_TYPE, bytes);
    if ('report' in inFile && !('report' in alone && isSameStore(alone.report, inFile.report)))
      continue;
    // Examining it will say what is wrong with it.
    if ('failure' in alone) return { bytes };
    const outcome = await compareWithReading(alone.report, file, inFile, watch);
    return piece(bytes, await rawCidOf(file, watch), outcome);
  }
  if ('failure' in inFile) return undefined;
  throw new Malformed(
    'unreadable',
    'This file holds Content Credentials in a way that cannot be copied out of it; check it with the signer’s own tool.',
  );
}
