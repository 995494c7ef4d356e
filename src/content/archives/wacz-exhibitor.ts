import type { Archive } from './archive.ts';
import { playerAt } from './replayweb-page.ts';

/** Many sites have a `source` parameter, so it must name an archive. */
const ARCHIVE_SOURCE = /\.(?:wacz|warc|warc\.gz)(?:\?|$)/i;

export const waczExhibitor: Archive = {
  atAddress: (url) =>
    ARCHIVE_SOURCE.test(url.searchParams.get('source') ?? '') ? playerAt(url) : undefined,
};
