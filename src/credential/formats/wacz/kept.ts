import * as dagCbor from '@ipld/dag-cbor';
import * as v from 'valibot';
import { concatBytes } from '../../../base/bytes.ts';
import { Malformed } from '../../malformed.ts';
import { KEPT_START } from '../../input/containers/wacz-evidence.ts';

const File = v.custom<Uint8Array>((value) => value instanceof Uint8Array);

/** An archive's own files, byte for byte. A digest file that could not be unpacked is empty. */
const Kept = v.strictObject({ manifest: File, digest: v.optional(File), pages: v.optional(File) });
export type Kept = v.InferOutput<typeof Kept>;

export function writeKept({ manifest, digest, pages }: Kept): Uint8Array {
  const files = { manifest, ...(digest && { digest }), ...(pages && { pages }) };
  return concatBytes(KEPT_START, dagCbor.encode(files));
}

export function readKept(bytes: Uint8Array): Kept {
  try {
    return v.parse(Kept, dagCbor.decode(bytes.subarray(KEPT_START.length)));
  } catch {
    throw new Malformed(
      'unreadable',
      'This evidence of a web archive is damaged; add the archive itself.',
    );
  }
}
