import type { ParsedKey } from '../src/credential/decryption-key.ts';
import { addKeys, forgetKeys } from '../src/wallet/keys.ts';
import { asJob } from './jobs.ts';
import { openWallet } from './session.ts';

export const keyHandlers = {
  addKeys({ keys, jobId }: { keys: ParsedKey[]; jobId?: string }): Promise<number[]> {
    return asJob(jobId, async (signal) => addKeys(await openWallet(), keys, signal));
  },

  async forgetKeys({ id }: { id: string }): Promise<void> {
    await forgetKeys(await openWallet(), id);
  },
};
