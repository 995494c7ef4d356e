import { parseReplayAddress } from '../replay-address.ts';
import type { Archive } from './archive.ts';

const WAYBACK_ADDRESS = /\\?\/web\\?\/\d{4,17}(?:[a-z]{2}_)?\\?\/[a-z]+:/;

export const waybackMachine: Archive = {
  atAddress({ href }) {
    const replay = parseReplayAddress(href);
    return replay?.prefix.endsWith('/web/')
      ? { replays: true, archived: replay.original }
      : undefined;
  },
};

/** It points the addresses in inline JSON-LD at itself, which breaks a credential's signature. */
export function mayBeRewritten(credential: string): boolean {
  return WAYBACK_ADDRESS.test(credential);
}
