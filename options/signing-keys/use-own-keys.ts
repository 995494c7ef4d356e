import { ask } from '../../src/messaging/worker.ts';
import { type Loaded, useLoad } from '../../src/ui/hooks/use-load.ts';
import type { OwnKey } from '../../src/wallet/signing-keys.ts';

/** The user's signing keys, retired ones included. */
export function useOwnKeys(): Loaded<OwnKey[]> {
  return useLoad(() => ask('signingKeys'), []);
}

export function inUse(keys: OwnKey[] = []): OwnKey[] {
  return keys.filter(({ retiredAt }) => !retiredAt);
}
