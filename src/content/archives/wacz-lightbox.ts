import { isMap } from '../../base/json.ts';
import { fileCid, rawCidOf } from '../find/cids.ts';
import type { Archive } from './archive.ts';
import { archiveFile } from './replayweb-page.ts';

/** Starling Lab's wrapper around the player. An unsigned `<wacz>.json` lies beside each archive. */
export const waczLightbox: Archive = {
  elements: {
    'wacz-lightbox'(lightbox) {
      const name = lightbox.getAttribute('filename');
      const folder = (lightbox.getAttribute('path') ?? '').replace(/[^/]$/, '$&/');
      const url = name ? URL.parse(folder + name, lightbox.baseURI) : null;
      const files = url ? [{ ...archiveFile(url), listing: `${url.href}.json` }] : [];
      return { replays: true, files };
    },
  },
  readListing(listing, { name, url, cids }) {
    if (!isMap(listing) || !isMap(listing.content)) return undefined;
    const claimed = [fileCid(listing.content.cid), rawCidOf(listing.content.sha256)];
    return [
      { name, url, cids: [...new Set([...cids, ...claimed.filter((cid) => cid !== undefined)])] },
    ];
  },
};
