import { toUtf8 } from '../../../base/bytes.ts';
import { type FileContainer, readWhole } from './container.ts';
import { LIMITS } from '../../limits.ts';

export const KEPT_START = toUtf8('WACZ evidence 1\n');

export function startsAsKept(bytes: Uint8Array): boolean {
  return KEPT_START.every((byte, at) => bytes[at] === byte);
}

/** What was kept of an archive, exported as a file of its own. It is one piece as it is. */
export const keptFile: FileContainer = {
  recognises: ({ bytes }) => startsAsKept(bytes),
  async *open({ input }) {
    yield { bytes: await readWhole(input, 'web archive’s evidence', LIMITS.credentialBytes) };
  },
};
