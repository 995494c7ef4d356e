import { asArray, isMap } from '../../base/json.ts';
import { rawCidOf } from '../find/cids.ts';
import type { Archive } from './archive.ts';

/** Its `replay.json` lists the WACZ files of a crawl or a collection. */
export const browsertrix: Archive = {
  readListing(listing, file) {
    if (!isMap(listing) || !('resources' in listing)) return undefined;
    return asArray(listing.resources).flatMap((resource) => {
      if (!isMap(resource) || typeof resource.path !== 'string') return [];
      const { name, path, hash } = resource;
      const cid = rawCidOf(hash);
      return {
        name: typeof name === 'string' ? name : undefined,
        url: URL.parse(path, file.listing)?.href,
        cids: cid ? [cid] : [],
      };
    });
  },
};
