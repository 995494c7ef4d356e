import { askAgainIfStopped } from '../../messaging/worker.ts';
import type { Signer } from '../../wallet/model.ts';
import { readCollection } from './collections.ts';
import { createProvider } from './create-provider.tsx';
import { useLoad } from './use-load.ts';

/** Read once for the whole page, so that a verdict and its signer's trust are drawn together. */
export const [SignersProvider, useSignersLoad] = createProvider(() =>
  useLoad(() => readCollection('signers', askAgainIfStopped), []),
);

/** The user's signers by issuer. Absent while the wallet is locked, or if they cannot be read. */
export function useSigners(): Map<string, Signer> | undefined {
  return useSignersLoad().data;
}

const UNDECIDED = new Map<string, Signer>();

/** The same, for marks: until the signers are read, nobody is trusted. */
export function useTrust(): Map<string, Signer> {
  return useSigners() ?? UNDECIDED;
}
