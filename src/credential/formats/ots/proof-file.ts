import { type FileContainer, readWhole } from '../../input/containers/container.ts';
import { LIMITS } from '../../limits.ts';
import { startsAsProof } from '../../timestamp/proof.ts';

/** An `.ots` file is one piece as it is. */
export const proofFile: FileContainer = {
  recognises: ({ bytes }) => startsAsProof(bytes),
  async *open({ input }) {
    yield { bytes: await readWhole(input, 'timestamp proof', LIMITS.credentialBytes) };
  },
};
