import { LIMITS } from '../../limits.ts';
import { type FileContainer, readWhole } from './container.ts';

/** A JUMBF superbox whose description box says that it is a manifest store. */
// eslint-disable-next-line no-control-regex -- The signature is binary.
export const STORE_START = /^.{4}jumb.{4}jumdc2pa\0\x11\0\x10/s;

/** The first line of the note that is kept of a file whose manifest store is only at an address. */
export const REMOTE_START = 'c2pa-remote-manifest\n';

/** A manifest store in a file of its own, or the note of a remote one. It is one piece as it is. */
export const sidecar: FileContainer = {
  recognises: ({ signature }) => STORE_START.test(signature) || signature.startsWith(REMOTE_START),
  async *open({ input }) {
    yield { bytes: await readWhole(input, 'manifest store', LIMITS.credentialBytes) };
  },
};
