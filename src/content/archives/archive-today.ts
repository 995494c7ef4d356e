import { timeOf } from '../replay-address.ts';
import type { Archive } from './archive.ts';

const LONG_LINK = /\/(\d{4}\.\d\d\.\d\d-\d{6})\/(.+)$/;

/** It keeps a page without its scripts. */
export const archiveToday: Archive = {
  elements: {
    '#SHARE_LONGLINK'(field) {
      const link = field.getAttribute('value') ?? field.getAttribute('href') ?? field.textContent;
      const [, timestamp, url] = LONG_LINK.exec(link.trim()) ?? [];
      return url ? { archived: { url, time: timeOf(timestamp) } } : undefined;
    },
  },
};
