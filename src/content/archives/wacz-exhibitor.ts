import type { Archive } from './archive.ts';
import { playerAt } from './replayweb-page.ts';

/** Many sites have a `source` parameter, so it must name an archive. */
const ARCHIVE_SOURCE = /\.(?:wacz|warc|warc\.gz)(?:\?|$)/i;

export const waczExhibitor: Archive = {
  atAddress(url) {
    if (!ARCHIVE_SOURCE.test(url.searchParams.get('source') ?? '')) return undefined;
    // Anyone can add a query to a link, so only the player itself shows that this origin replays.
    const { files, shows } = playerAt(url);
    return { files, shows };
  },
};
