import { fileCid } from '../find/cids.ts';
import type { Archive } from './archive.ts';

/** Starling Lab's viewer for an Authenticated Attributes server. */
export const aaExplorer: Archive = {
  fileAt({ searchParams }) {
    const cid = fileCid(searchParams.get('selectedCID'));
    return cid ? { cids: [cid] } : undefined;
  },
};
