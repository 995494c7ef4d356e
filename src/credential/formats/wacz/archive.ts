import type { Sliceable } from '../../../base/sliceable.ts';
import { isWaczPart } from '../../input/other-kinds.ts';
import { Malformed } from '../../malformed.ts';
import { DIGEST_PATH, type Manifest, MANIFEST_PATH, readManifest } from './manifest.ts';
import { type Content, openZip, readEntry, type Zip } from './zip.ts';

/** An archive whose manifest has been read. Nothing in it is checked yet. */
export interface Archive {
  zip: Zip;
  manifest: Manifest;
  files: { manifest: Uint8Array; digest?: Uint8Array };
}

/** With the digest and the page list, it must fit in one piece of evidence. */
const MAX_MANIFEST_LENGTH = 16 * 1024 * 1024;
const MAX_DIGEST_LENGTH = 1024 * 1024;

/** Nothing for a ZIP that is no web archive. Throws `Malformed` if there is nothing to check against. */
export async function openArchive(
  file: Sliceable,
  signal?: AbortSignal,
): Promise<Archive | undefined> {
  const zip = await openZip(file);
  const names = zip.entries.map(({ filename }) => filename);
  if (!names.includes(MANIFEST_PATH)) {
    if (!names.some((name) => name.startsWith('archive/')) || !names.every(isWaczPart)) return;
    throw new Malformed(
      'bad-model',
      `This web archive has no ${MANIFEST_PATH} to check it against; ask its publisher for a whole copy.`,
    );
  }
  // Other kinds of data package have a manifest of the same name.
  const looksLikeOne = names.some((name) => name !== MANIFEST_PATH && isWaczPart(name));
  if (!looksLikeOne && names.length > 1) return undefined;

  const bytes = await readWhole(zip, MANIFEST_PATH, MAX_MANIFEST_LENGTH, signal);
  const manifest = bytes && readManifest(bytes);
  if (!looksLikeOne && !manifest?.wacz_version) return undefined;
  if (!manifest) throw badManifest();
  const digest = await readWhole(zip, DIGEST_PATH, MAX_DIGEST_LENGTH, signal);
  return { zip, manifest, files: { manifest: bytes, digest } };
}

export function badManifest(): Malformed {
  return new Malformed(
    'bad-model',
    `This web archive’s ${MANIFEST_PATH} is damaged, or lists no content; ask its publisher for a clean copy.`,
  );
}

/** Nothing if it is absent, and no bytes if it cannot be unpacked. */
async function readWhole(
  zip: Zip,
  path: string,
  maxLength: number,
  signal: AbortSignal | undefined,
): Promise<Content['head'] | undefined> {
  const entry = zip.entries.find(({ filename }) => filename === path);
  if (!entry) return undefined;
  if (entry.uncompressedSize > maxLength) {
    throw new Malformed(
      'too-large',
      `This web archive’s ${path} is over ${maxLength / 1024 / 1024} MiB; check it with its maker’s tool.`,
    );
  }
  const content = await readEntry(zip, entry, { headLength: maxLength, signal });
  const isWhole = typeof content !== 'string' && content.size === content.head.length;
  return isWhole ? content.head : new Uint8Array();
}
