import type { ParsedKey } from '../src/credential/decryption-key.ts';
import { addKeys, forgetKeys } from '../src/wallet/keys.ts';
import { openWallet } from './session.ts';

export const keyHandlers = {
  async addKeys({ keys }: { keys: ParsedKey[] }): Promise<number[]> {
    return addKeys(await openWallet(), keys);
  },

  async forgetKeys({ id }: { id: string }): Promise<void> {
    await forgetKeys(await openWallet(), id);
  },
};
