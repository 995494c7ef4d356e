import { addressOf } from '../find/links.ts';
import type { Archive } from './archive.ts';
import { playerAt } from './replayweb-page.ts';

/** Perma.cc keeps its player on another origin. The frame's address names the file even so. */
export const perma: Archive = {
  elements: {
    'iframe.archive-iframe[src*="source="]'(frame) {
      const url = addressOf(frame);
      return url ? playerAt(url) : undefined;
    },
  },
};
