import { toUtf8 } from '../../../base/bytes.ts';
import { Malformed } from '../../malformed.ts';
import { decodeText } from '../text.ts';
import { type FileContainer, readWhole } from './container.ts';

/** A presentation or a credential, then the multibase prefix of base32 or base45. */
const START = /^V[PC]1-[BR]/;
const NEXT_CODE = /[\r\n]\s*(?=V[PC]1-[BR])/;
const MAX_BYTES = 1024 * 1024;
/** The largest QR code holds 4,296 characters. */
const LONGEST_CODE = 16_384;

/** The text of credentials' QR codes, one after another: CBOR-LD, as Digital Bazaar's `vpqr` writes it. */
export const qrText: FileContainer = {
  recognises: ({ text }) => START.test(text),
  async *open({ input, contexts, split }) {
    const codes = decodeText(await readWhole(input, 'text of QR codes', MAX_BYTES)).split(
      NEXT_CODE,
    );
    if (codes.some(({ length }) => length > LONGEST_CODE))
      throw new Malformed(
        'too-large',
        'This is longer than any QR code’s text; scan the code again.',
      );
    const { expandCode } = await import('./cbor-ld.ts');
    for (const code of codes) {
      // A space is a digit of base45, but a line break is only wrapping.
      const expanded = await expandCode(code.replace(/[\r\n]/g, '').trimEnd(), contexts);
      if (typeof expanded === 'string') yield* split(toUtf8(expanded));
      else yield { refusal: expanded };
    }
  },
};
