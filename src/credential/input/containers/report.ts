import { Malformed } from '../../malformed.ts';
import { type FileContainer, readWhole, within } from './container.ts';

/** Every report starts so, in any language. */
const START =
  /^<!doctype html>\s*<html lang="[\w-]*"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline';/;
const ATTACHMENT = 'credentials.json';

/** The wallet's own report. Only its attachment is read: anyone can edit the words around it. */
export const report: FileContainer = {
  recognises: ({ text }) => START.test(text),
  async *open({ input, split }) {
    const bytes = await readWhole(input, 'report');
    const { findInMarkup } = await import('./markup.ts');
    for (const find of findInMarkup(bytes)) {
      if (find.kind === 'download' && find.name === ATTACHMENT)
        return yield* within(ATTACHMENT, split(find.bytes));
    }
    throw new Malformed(
      'not-a-credential',
      'This report has no credentials attached, or is cut off; ask its sender for the credentials.',
    );
  },
};
