import { concatBytes, fromHex, toUtf8 } from '../../../base/bytes.ts';
import { type FileContainer, readWhole } from './container.ts';
import { LIMITS } from '../../limits.ts';

export const PROOF_START = concatBytes(
  toUtf8('\0OpenTimestamps\0\0Proof\0'),
  fromHex('bf89e2e884e89294'),
);

export function startsAsProof(bytes: Uint8Array): boolean {
  return PROOF_START.every((byte, at) => bytes[at] === byte);
}

/** An `.ots` file is one piece as it is. */
export const proofFile: FileContainer = {
  recognises: ({ bytes }) => startsAsProof(bytes),
  async *open({ input }) {
    yield { bytes: await readWhole(input, 'timestamp proof', LIMITS.credentialBytes) };
  },
};
