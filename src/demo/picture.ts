import { encode } from 'fast-png';
import type { Piece } from '../credential/examination.ts';
import { findCarried } from '../credential/find-evidence.ts';
import type { TrustList } from '../credential/trust-list.ts';
import { makeCertifiedSigner } from './certified-signer.ts';
import { signSample } from './content-credentials.ts';

const [WIDTH, HEIGHT, WATERLINE] = [240, 160, 112];
const GENERATED = 'http://cv.iptc.org/newscodes/digitalsourcetype/trainedAlgorithmicMedia';

export interface SignedPicture {
  /** Its Content Credentials, with the record that the picture matched them. */
  evidence: Extract<Piece, { bytes: Uint8Array }>;
  signerName: string;
  /** It holds the signer's own certificate and no authority, and that signer's key is gone. */
  trustList: TrustList;
}

/** A dark shed against a glow, mirrored in the water. */
export function drawPier(): Uint8Array {
  const data = new Uint8Array(WIDTH * HEIGHT * 3);
  for (let y = 0; y < HEIGHT; y++) {
    const isWater = y >= WATERLINE;
    const height = isWater ? (y - WATERLINE) * 1.6 : WATERLINE - y;
    for (let x = 0; x < WIDTH; x++) {
      const across = x - WIDTH / 2 + (isWater ? 4 * Math.sin(y * 1.3) : 0);
      const isShed = height < 5 || (Math.abs(across) < 56 && height < 42 - Math.abs(across) / 4);
      const glow = Math.exp(-((across / 75) ** 2) - ((height - 35) / 55) ** 2);
      const colour = isShed
        ? [14, 14, 22]
        : [22 + 233 * glow, 28 + 130 * glow ** 2, 58 - 20 * glow];
      data.set(
        colour.map((part) => (isWater ? part * 0.6 : part)),
        (y * WIDTH + x) * 3,
      );
    }
  }
  return encode({ width: WIDTH, height: HEIGHT, channels: 3, data });
}

/** The case's picture of the fire, which its own Content Credentials give away as generated. */
export async function makePicture(): Promise<SignedPicture> {
  const signerName = 'Example Image Generator';
  const signer = await makeCertifiedSigner(signerName);
  const picture = { type: 'image/png', bytes: drawPier() };
  const actions = [{ action: 'c2pa.created', digitalSourceType: GENERATED }];
  const manifest = {
    title: 'Pier 4 ablaze, as shared online',
    claim_generator_info: [{ name: 'Example Imagine', version: '2.0' }],
    assertions: [{ label: 'c2pa.actions', data: { actions } }],
  };
  const { file } = await signSample({ ...picture, manifest, thumbnail: picture }, signer);
  const date = new Date().toISOString();
  const trustList: TrustList = {
    name: 'Sample list',
    kind: 'own',
    date,
    allowedSigners: signer.pem,
  };
  for await (const evidence of findCarried(new Blob([file])))
    if ('bytes' in evidence) return { evidence, signerName, trustList };
  throw new Error('The sample’s picture could not be signed.');
}
