import { startsAsZip } from '../../input/other-kinds.ts';
import type { EvidenceFormat } from '../format.ts';
import { startsAsKept } from '../../input/containers/wacz-evidence.ts';

/** A web archive. What is kept of it is its manifest, its signature and its list of pages. */
export const wacz: EvidenceFormat = {
  name: 'wacz',
  title: 'Web archive (WACZ)',
  ownExtensions: ['wacz', 'wacz-evidence'],
  carrier: {
    extension: 'wacz',
    recognises: ({ bytes }) => startsAsZip(bytes),
    async *extract(file, onRead, signal) {
      yield* (await import('./from-file.ts')).evidenceIn(file, { onRead, signal });
    },
    async *extractHashed(file, cid, onRead, signal) {
      yield* (await import('./from-file.ts')).evidenceInHashed(file, cid, { onRead, signal });
    },
  },
  recognises: ({ bytes }) => startsAsKept(bytes),
  examine: async ({ bytes }, options) => (await import('./examine.ts')).examineKept(bytes, options),
  exportNote:
    'Send the web archive too: its signature can be verified from this export alone, but only the archive holds the pages and shows that they are unchanged.',
  extensionOf: () => 'wacz-evidence',
};
