import { fileCid } from '../find/cids.ts';
import type { Archive, Sighting } from './archive.ts';

/** Starling Lab's archive-explorer shows the CIDs of a bundle, plain and encrypted, in capitals. */
export const archiveExplorer: Archive = {
  elements: { '#aCIDvalue': bundle, '#eaCIDvalue': bundle },
};

function bundle(field: Element): Sighting | undefined {
  const cid = fileCid(field.getAttribute('value') ?? field.textContent);
  return cid ? { files: [{ cids: [cid] }] } : undefined;
}
