import * as v from 'valibot';

export const MANIFEST_PATH = 'datapackage.json';
export const DIGEST_PATH = 'datapackage-digest.json';
export const PAGES_PATH = 'pages/pages.jsonl';

/** A description that is of the wrong type is dropped, since no check rests on it. */
const description = v.fallback(v.optional(v.string()), undefined);

const measures = { hash: v.optional(v.string()), bytes: v.optional(v.number()) };

const Resource = v.pipe(
  // WACZ 1.0 keeps the measures under `stats`, and names the algorithm apart.
  v.object({
    path: v.string(),
    hashing: v.optional(v.string(), 'sha256'),
    stats: v.optional(v.object(measures)),
    ...measures,
  }),
  v.transform(({ path, hashing, stats, hash = stats?.hash ?? '', bytes = stats?.bytes }) => ({
    path,
    size: bytes,
    sha256: sha256In(hash.includes(':') ? hash : `${hashing}:${hash}`),
  })),
);
export type Resource = v.InferOutput<typeof Resource>;

const Manifest = v.object({
  resources: v.pipe(v.array(Resource), v.nonEmpty()),
  wacz_version: description,
  profile: description,
  software: description,
  created: description,
  title: description,
  description,
  mainPageUrl: description,
  mainPageDate: description,
});
export type Manifest = v.InferOutput<typeof Manifest>;

const Digest = v.object({
  hash: v.string(),
  signedData: v.optional(v.unknown()),
  signatureData: v.optional(v.unknown()),
});
export type Digest = v.InferOutput<typeof Digest>;

const Page = v.object({ url: v.string(), ts: description, title: description });
export type Page = v.InferOutput<typeof Page>;

/** The hexadecimal of `sha256:…`. Other algorithms in use (MD5) are too weak to prove anything. */
export function sha256In(labelled: string): string | undefined {
  return /^sha-?256:(.+)$/is.exec(labelled)?.[1]?.toLowerCase();
}

export function readManifest(bytes: Uint8Array): Manifest | undefined {
  return readJson(Manifest, new TextDecoder().decode(bytes));
}

export function readDigest(bytes: Uint8Array): Digest | undefined {
  return readJson(Digest, new TextDecoder().decode(bytes));
}

/** The list's first line is a header, where it has one. */
export function readPages(bytes: Uint8Array): Page[] {
  const lines = new TextDecoder().decode(bytes).split('\n');
  return lines.flatMap((line) => (line.includes('"url"') && readJson(Page, line)) || []);
}

function readJson<T>(schema: v.GenericSchema<unknown, T>, text: string): T | undefined {
  try {
    return v.parse(schema, JSON.parse(text), { abortEarly: true });
  } catch {
    return undefined;
  }
}
