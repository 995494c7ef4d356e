import { askAgainIfStopped } from '../../messaging/worker.ts';
import { createProvider } from './create-provider.tsx';
import { useLoad } from './use-load.ts';

/** The wallet's record of its sample, read once for the whole page. */
export const [SamplesProvider, useSamples] = createProvider(
  () => useLoad(() => askAgainIfStopped('samples'), []).data ?? [],
);
