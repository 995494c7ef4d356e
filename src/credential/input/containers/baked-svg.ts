import { type FileContainer, readWhole } from './container.ts';
import { startsAsSvg } from '../other-kinds.ts';

/** An Open Badge baked into an SVG. */
export const bakedSvg: FileContainer = {
  recognises: startsAsSvg,
  async *open({ input, split }) {
    const bytes = await readWhole(input, 'picture');
    const { findInMarkup, splitMarkup } = await import('./markup.ts');
    yield* splitMarkup(findInMarkup(bytes, { xmlMode: true }), split);
  },
};
