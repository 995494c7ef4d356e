import { startsAsProof } from '../../input/containers/timestamp-proof.ts';
import { complete } from '../../timestamp/known.ts';
import type { EvidenceFormat } from '../format.ts';
import { examineProof } from './examine.ts';

/** A detached OpenTimestamps proof. Nobody signs one: it shows only when a file existed. */
export const ots: EvidenceFormat = {
  name: 'ots',
  title: 'Timestamp proof (OpenTimestamps)',
  ownExtensions: ['ots'],
  recognises: ({ bytes }) => startsAsProof(bytes),
  examine: ({ bytes }, options) => examineProof(bytes, options),
  completed: ({ bytes }, answers) => complete({ proof: bytes, headers: [] }, answers).proof,
  exportNote:
    'Send the file too: a timestamp proof dates a hash, and only the file shows what has that hash.',
  extensionOf: () => 'ots',
};
