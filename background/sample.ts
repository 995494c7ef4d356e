import type { Sample } from '../src/wallet/model.ts';
import { addSample, readSamples, removeSample, type SampleOffer } from '../src/wallet/sample.ts';
import { openWallet } from './session.ts';

export const sampleHandlers = {
  async samples(): Promise<Sample[]> {
    return readSamples(await openWallet());
  },

  async addSample(offer: SampleOffer): Promise<void> {
    await addSample(await openWallet(), offer);
  },

  async removeSample(): Promise<void> {
    await removeSample(await openWallet());
  },
};
