import { toUtf8 } from '../base/bytes.ts';
import { examine } from '../credential/examine.ts';
import type { SampleOffer } from '../wallet/sample.ts';
import { makeCase } from './case.ts';
import { makePicture } from './picture.ts';

/** The demo's case as the wallet takes it: one signer trusted, and the other left for the user to judge. */
export async function makeSample(): Promise<Omit<SampleOffer, 'capture'>> {
  const { attestations, files, signers, witness } = await makeCase();
  const { evidence, signerName, trustList } = await makePicture();
  const { issuer = '' } = (await examine(evidence.bytes, {})).verdict;
  // The file that is saved last heads the list.
  const inOrder = [files.redacted, files.capture].flatMap((one) =>
    attestations.filter(({ file }) => file === one),
  );
  return {
    credentials: [
      evidence.bytes,
      ...inOrder.map(({ credential }) => toUtf8(JSON.stringify(credential))),
    ],
    answers: evidence.answers,
    trustLists: [[issuer, trustList]],
    signers: [
      [signers.archive.issuer, { name: signers.archive.name, trust: 'trusted' }],
      [signers.reviewer.issuer, { name: signers.reviewer.name }],
      [issuer, { name: signerName }],
    ],
    key: witness.keyFile.bytes,
  };
}
