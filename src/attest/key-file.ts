import { fileCidOf } from './draft.ts';

const MAX_ATTRIBUTE_CHARACTERS = 40;

/** A sealing key as Starling's tools keep it: 32 raw bytes in `<cid>_<attribute>.key`. */
export interface KeyFile {
  name: string;
  bytes: Uint8Array;
}

/** The name is only a hint to whoever reads it, so what a file system might refuse is replaced. */
export function keyFileOf(subject: string, attribute: string, key: Uint8Array): KeyFile {
  const safe = [...attribute.replace(/[^\p{L}\p{N}_.-]/gu, '-')].slice(0, MAX_ATTRIBUTE_CHARACTERS);
  return { name: `${fileCidOf(subject).toString()}_${safe.join('')}.key`, bytes: key };
}
