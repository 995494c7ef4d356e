import { toUtf8 } from '../base/bytes.ts';
import type { SampleOffer } from '../wallet/sample.ts';
import { makeCase } from './case.ts';

/** The demo's case as the wallet takes it: one signer trusted, and the other left for the user to judge. */
export async function makeSample(): Promise<Omit<SampleOffer, 'capture'>> {
  const { attestations, files, signers, witness } = await makeCase();
  // The file that is saved last heads the list.
  const inOrder = [files.redacted, files.capture].flatMap((one) =>
    attestations.filter(({ file }) => file === one),
  );
  return {
    credentials: inOrder.map(({ credential }) => toUtf8(JSON.stringify(credential))),
    signers: [
      [signers.archive.issuer, { name: signers.archive.name, trust: 'trusted' }],
      [signers.reviewer.issuer, { name: signers.reviewer.name }],
    ],
    key: witness.keyFile.bytes,
  };
}
