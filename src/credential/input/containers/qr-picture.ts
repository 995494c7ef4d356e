import { toUtf8 } from '../../../base/bytes.ts';
import { type FileContainer, readWhole, within } from './container.ts';

const PICTURE = /^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP)/s;

/** A picture of a QR code. One whose code holds neither a credential nor a link is only a picture. */
export const qrPicture: FileContainer = {
  recognises: ({ signature }) => PICTURE.test(signature),
  async *open({ input, split, skipsQrCodes }) {
    if (skipsQrCodes) return;
    const picture = await readWhole(input, 'picture');
    const { scanPicture } = await import('./scan-picture.ts');
    const text = await scanPicture(picture);
    if (!text) return;
    for await (const piece of within('QR code', split(toUtf8(text)))) {
      if ('bytes' in piece || piece.link || piece.refusal.reason !== 'not-a-credential')
        yield piece;
    }
  },
};
