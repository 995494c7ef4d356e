import { base16, base16upper } from 'multiformats/bases/base16';
import { base32 } from 'multiformats/bases/base32';
import { base36 } from 'multiformats/bases/base36';
import { base58btc } from 'multiformats/bases/base58';
import { base64, base64url } from 'multiformats/bases/base64';
import { CID } from 'multiformats/cid';
import * as Digest from 'multiformats/hashes/digest';

/** Base 36 and base 58 decode in quadratic time, so longer text is not tried. */
const MAX_CID_LENGTH = 256;

const RAW = 0x55;
const SHA256 = 0x12;

const anyBase = base32.decoder
  .or(base36.decoder)
  .or(base58btc.decoder)
  .or(base16.decoder)
  .or(base16upper.decoder)
  .or(base64.decoder)
  .or(base64url.decoder);

/** Raw or DAG-CBOR with SHA-256, in base 32: nearly every CID, and already in its own spelling. */
export function isUsualCid(text: string): boolean {
  return /^baf[ky]rei[a-h][a-z2-7]{50}[aeimquy4]$/.test(text);
}

/** Reads a CID in any usual base, and in any case where the base ignores case. */
export function parseCid(text: string): CID | undefined {
  if (text.length > MAX_CID_LENGTH) return undefined;
  try {
    if (text.startsWith('Qm')) return CID.parse(text);
    return CID.decode(anyBase.decode(/^[bfk]/i.test(text) ? text.toLowerCase() : text));
  } catch {
    return undefined;
  }
}

/**
 * The file that `urn:cid:…`, `ipfs://…` or a bare CID names. With a path after it a CID names a
 * directory, not the file, so that gives nothing.
 */
export function cidOfIdentifier(identifier: string): CID | undefined {
  return parseCid(identifier.replace(/^urn:cid:|^ipfs:\/\/(.*?)\/?$/i, '$1'));
}

/** The raw CID of the file that has this SHA-256 hash. */
export function cidOfDigest(sha256: Uint8Array): string {
  return CID.createV1(RAW, Digest.create(SHA256, sha256)).toString();
}

/** One spelling for all spellings of a CID: version 1, base 32. */
export function canonicalCid(cid: CID): string {
  return cid.toV1().toString();
}

/** A CID as given, in base 32 and as `Qm…`. Nothing for text that is no CID. */
export function spellingsOf(text: string): string[] {
  const cid = parseCid(text);
  if (!cid) return [];
  const spellings = new Set([text, canonicalCid(cid)]);
  try {
    spellings.add(cid.toV0().toString());
  } catch {
    // Only a dag-pb SHA-256 CID has a version 0.
  }
  return [...spellings];
}

/** What a subject is filed under: a file's canonical CID, or else the identifier as written. */
export function subjectKey(identifier: string): string {
  const bare = identifier.replace(/^urn:cid:/, '');
  if (isUsualCid(bare)) return bare;
  const cid = cidOfIdentifier(identifier);
  return cid ? canonicalCid(cid) : identifier;
}
