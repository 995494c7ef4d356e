import { fromHex, toUtf8 } from '../../../base/bytes.ts';
import { canonicalJson } from '../../../base/canonical-json.ts';
import { isMap, type Json } from '../../../base/json.ts';
import { readPart } from '../../../base/preload.ts';
import type { FileCheck } from '../../examination.ts';
import { bindingOf } from './codes.ts';
import { FRAMINGS } from './framing.ts';
import { dataHashOf, hasHash } from './hard-binding.ts';
import { readFile } from './sdk/read-file.ts';
import { activeOf, type Reading, type Report } from './sdk/report.ts';
import type { Watch } from './sdk/thread.ts';
import { mediaTypeOfFile } from './signatures.ts';

type Outcome = FileCheck['outcome'];

const BMFF_BOX_ID = fromHex('d8fec3d61b0e483c92975828877ec481');

/**
 * Whether the SDK read this very store in a file, so that what it found there holds for the store.
 * Labels would not do: anyone can give a manifest the label of another.
 */
export function isSameStore(store: Report, inFile: Report): boolean {
  const contentOf = ({ summary, manifests }: Report): string =>
    canonicalJson([
      summary.active_manifest ?? null,
      manifests.map((one) => [one.label, one.claim ?? one['claim.v2'] ?? null, one.assertions]),
    ] as Json);
  return contentOf(store) === contentOf(inFile);
}

/** Whether a plain data hash is all that ties the store to a file: no other binding, and no address. */
function hasOnlyDataHash({ summary, manifests }: Report): boolean {
  const bindings = manifests
    .filter(({ label }) => label === summary.active_manifest)
    .flatMap(({ assertions }) => Object.entries(assertions))
    .filter(([label]) => label.startsWith('c2pa.hash.'))
    .map(([, assertion]) => assertion);
  return bindings.length === 1 && isMap(bindings[0]) && !('url' in bindings[0]);
}

/**
 * Whether every byte of a picture is accounted for: the store's data hash leaves out one range, that
 * range is this very store, and the rest has the hash. Most pictures are signed so, and the SDK would
 * take several times as long to find the same. False accuses nobody: the SDK decides every other case.
 */
export async function isHashedAround(
  bytes: Uint8Array,
  store: Report,
  type: string,
  file: Blob,
  watch: Watch,
): Promise<boolean> {
  const dataHash = dataHashOf(store);
  const [range, another] = dataHash?.exclusions ?? [];
  if (!dataHash || !range || another || !hasOnlyDataHash(store)) return false;
  if (range.start < 0 || range.start + range.length > file.size) return false;
  const excluded = await readPart(file, range.start, range.length);
  return FRAMINGS.get(type)?.(excluded, bytes) === true && hasHash(file, dataHash, watch);
}

/** Compares a store with a file, of which the SDK has given `inFile`. */
export async function compareWithReading(
  store: Report,
  file: Blob,
  inFile: Reading | undefined,
  watch: Watch,
): Promise<Outcome> {
  const isEmbedded = inFile && 'report' in inFile && isSameStore(store, inFile.report);
  const found = isEmbedded ? bindingOf(inFile.report.summary) : 'unknown';
  const dataHash = dataHashOf(store);
  if (found === 'pass' || !dataHash) return found;
  if (!(await hasHash(file, dataHash, watch))) return 'fail';
  // Bytes that the hash leaves out could be anything, unless the SDK found them to be the store.
  return dataHash.exclusions.length === 0 ? 'pass' : 'unknown';
}

/** The SDK takes no store beside a file. A BMFF hash passes over this box, and no offset moves. */
function withStoreAtEnd(file: Blob, store: Uint8Array): Blob {
  const header = [new Uint8Array(4), toUtf8('uuid'), BMFF_BOX_ID, new Uint8Array(4)];
  const box = [...header, toUtf8('manifest\0'), new Uint8Array(8), new Uint8Array(store)];
  new DataView((box[0] as Uint8Array).buffer).setUint32(0, new Blob(box).size);
  return new Blob([file, ...box]);
}

/** Compares a store with any file, whether or not the file carries it. */
export async function compare(bytes: Uint8Array, store: Report, file: Blob): Promise<Outcome> {
  const type = await mediaTypeOfFile(file);
  let inFile = type === undefined ? undefined : await readFile(type, file, {});
  const labels = Object.keys(activeOf(store)?.assertions ?? {});
  if (
    type &&
    inFile &&
    'failure' in inFile &&
    labels.some((label) => label.startsWith('c2pa.hash.bmff'))
  )
    inFile = await readFile(type, withStoreAtEnd(file, bytes), {});
  return compareWithReading(store, file, inFile, {});
}
