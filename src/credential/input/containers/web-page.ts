import { startsAsSvg } from '../other-kinds.ts';
import { type FileContainer, readWhole } from './container.ts';

/** Perhaps after comments. Markdown may start with a comment or a tag too, and is searched as text. */
const START = /^(?:<!--.*?-->\s*)?<(?:\?xml|!doctype|html|head|body|meta|title|script|pre)\b/is;

/** A saved web page. What it only links to is not fetched. */
export const webPage: FileContainer = {
  recognises: (head) => START.test(head.text) && !startsAsSvg(head),
  async *open({ input, split }) {
    const bytes = await readWhole(input, 'web page');
    const { findInMarkup, splitMarkup } = await import('./markup.ts');
    yield* splitMarkup(findInMarkup(bytes), split);
  },
};
