import { type FileContainer, readWhole } from '../../input/containers/container.ts';
import { LIMITS } from '../../limits.ts';
import { REMOTE_START, STORE_START } from './signatures.ts';

/** A manifest store in a file of its own, or the note of a remote one. It is one piece as it is. */
export const sidecar: FileContainer = {
  recognises: ({ signature }) => STORE_START.test(signature) || signature.startsWith(REMOTE_START),
  async *open({ input }) {
    yield { bytes: await readWhole(input, 'manifest store', LIMITS.credentialBytes) };
  },
};
