import { bakedPng } from './baked-png.ts';
import { bakedSvg } from './baked-svg.ts';
import type { Container } from './container.ts';
import { cose } from './cose.ts';
import { learnerWallet, lockedLearnerWallet } from './learner-wallet.ts';
import { link, openIdMessage } from './link.ts';
import { sidecar } from './manifest-store.ts';
import { mhtml } from './mhtml.ts';
import { envelopedPresentation, jwtPresentation } from './presentation.ts';
import { qrPicture } from './qr-picture.ts';
import { qrText } from './qr-text.ts';
import { reply } from './reply.ts';
import { report } from './report.ts';
import { proofFile } from './timestamp-proof.ts';
import { keptFile } from './wacz-evidence.ts';
import { webPage } from './web-page.ts';
import { zip } from './zip.ts';

/** Everything that credentials come inside. They are asked in this order, the particular first. */
const CONTAINERS: Container[] = [
  zip,
  sidecar,
  keptFile,
  proofFile,
  bakedPng,
  bakedSvg,
  qrPicture,
  qrText,
  report,
  webPage,
  mhtml,
  link,
  openIdMessage,
  cose,
  lockedLearnerWallet,
  learnerWallet,
  jwtPresentation,
  envelopedPresentation,
  reply,
];

export const FILE_CONTAINERS = CONTAINERS.filter((container) => 'open' in container);
export const WRAPPERS = CONTAINERS.filter((container) => 'unwrap' in container);
