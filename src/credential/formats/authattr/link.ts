import { base32 } from 'multiformats/bases/base32';
import type { CID } from 'multiformats/cid';
import { isUsualCid, parseCid } from '../../../base/cid.ts';

/** A CID in the two forms that are needed. A `CID` object costs a good part of a signature check. */
export interface Link {
  bytes: Uint8Array;
  text: string;
}

export function linkOf(cid: CID): Link {
  return { bytes: cid.bytes, text: cid.toString() };
}

export function parseLink(text: string): Link | undefined {
  if (isUsualCid(text)) return { bytes: base32.decode(text), text };
  const cid = parseCid(text);
  return cid && linkOf(cid);
}
