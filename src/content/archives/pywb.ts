import { addressOf } from '../find/links.ts';
import { parseReplayAddress } from '../replay-address.ts';
import type { Archive } from './archive.ts';

/** pywb, and any other archive that uses its addresses. */
export const pywb: Archive = {
  atAddress({ href }) {
    const replay = parseReplayAddress(href);
    return replay && { replays: true, archived: replay.original };
  },
  elements: {
    '#replay_iframe': (frame) => ({
      replays: true,
      shows: parseReplayAddress(addressOf(frame)?.href ?? '')?.original,
    }),
    'script[src*="/wombat.js"]': () => ({ replays: true }),
  },
};
