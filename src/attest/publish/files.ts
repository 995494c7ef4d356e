import * as dagCbor from '@ipld/dag-cbor';
import { joinBytes, toUtf8 } from '../../base/bytes.ts';
import { MAJOR } from '../../credential/input/cbor.ts';
import { filePage, indexPage, pagePath } from './pages.ts';
import type { Publication, PublicFile } from './plan.ts';

export const ALL_RECORDS_PATH = 'v1/atts';
export const INDEX_PATH = 'index.html';

/** For the hosts that read it, such as Netlify and Cloudflare Pages. Starling's explorer needs CORS. */
const HEADERS = '/v1/*\n  Access-Control-Allow-Origin: *\n  Content-Type: application/cbor\n';

export interface StaticFile {
  /** Relative, with `/` between its parts. It holds no text of a credential but a CID. */
  path: string;
  bytes: Uint8Array;
}

/**
 * The files of a site that answers as Starling's server does, with a page for each attested file.
 *
 * @example
 * const publication = await planPublication(held.map(({ copies, answers }) => ({ bytes: copies[0], answers })));
 * for (const { path, bytes } of publishedFiles(publication)) await zip.add(path, bytes);
 */
export function* publishedFiles({ files }: Publication): Generator<StaticFile> {
  const records = files.flatMap(({ attestations }) => attestations.map(({ record }) => record));
  yield {
    path: ALL_RECORDS_PATH,
    bytes: joinBytes([head(MAJOR.array, records.length), ...records]),
  };
  for (const file of files) {
    yield { path: `v1/c/${file.cid}`, bytes: replyAbout(file) };
    yield { path: pagePath(file), bytes: toUtf8(filePage(file)) };
  }
  yield { path: 'v1/cids', bytes: dagCbor.encode(files.map(({ cid }) => cid)) };
  yield { path: '_headers', bytes: toUtf8(HEADERS) };
  yield { path: INDEX_PATH, bytes: toUtf8(indexPage(files)) };
}

/** Records are not decoded and encoded again, which would turn a signed 1.0 into 1. */
function replyAbout({ attestations }: PublicFile): Uint8Array {
  const members = attestations
    .flatMap(({ servedAs, record }) =>
      servedAs === undefined ? [] : { key: dagCbor.encode(servedAs), record },
    )
    .sort((a, b) => compareBytes(a.key, b.key));
  return joinBytes([
    head(MAJOR.map, members.length),
    ...members.flatMap(({ key, record }) => [key, record]),
  ]);
}

/** A container's head is that of its length as a number, with another major type. */
function head(major: number, length: number): Uint8Array {
  return dagCbor.encode(length).map((byte, at) => (at === 0 ? byte | (major << 5) : byte));
}

/** DAG-CBOR orders a map by its encoded keys, each of which starts with its length. */
function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const at = a.findIndex((byte, index) => byte !== b[index]);
  return (a[at] ?? 0) - (b[at] ?? 0);
}
