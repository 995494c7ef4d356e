import { REMOTE_START, STORE_START } from '../../input/containers/manifest-store.ts';
import type { EvidenceFormat } from '../format.ts';
import { mediaTypeOf, signatureOf, SVG } from './signatures.ts';

const isRemote = (bytes: Uint8Array): boolean => signatureOf(bytes).startsWith(REMOTE_START);

/** Content Credentials: a manifest store, or the note of a file that only names one. */
export const c2pa: EvidenceFormat = {
  name: 'c2pa',
  title: 'Content Credentials (C2PA)',
  carrier: {
    recognises: (head) => mediaTypeOf(head) !== undefined,
    async *extract(file, onRead, signal) {
      const { evidenceIn } = await import('./from-file.ts');
      const piece = await evidenceIn(file, { onRead, signal });
      if (piece) yield piece;
    },
    sharesFile: (head) => ['image/png', SVG].includes(mediaTypeOf(head) ?? ''),
    sidecarExtension: 'c2pa',
    absence: 'No Content Credentials were found in it, which proves nothing either way.',
  },
  // The first test spares every JSON credential the making of a signature.
  recognises: ({ bytes }) =>
    bytes[0] !== 0x7b && (STORE_START.test(signatureOf(bytes)) || isRemote(bytes)),
  async examine({ bytes }, options) {
    if (isRemote(bytes)) return (await import('./remote.ts')).examineRemote(bytes, options);
    return (await import('./examine.ts')).examineStore(bytes, options);
  },
  answersAffectStatus: true,
  exportNote:
    'Send the file too: its signature can be verified from this export alone, but only the file shows that these Content Credentials belong to it.',
  extensionOf: ({ bytes }) => (isRemote(bytes) ? 'txt' : 'c2pa'),
};
