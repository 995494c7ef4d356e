import type { Found } from '../../src/capture/page.ts';
import type { Link } from '../../src/content/findings.ts';
import type { Piece } from '../../src/credential/examination.ts';
import type { Chosen } from './use-page-save.ts';

/** What the worker needs to save these, without all else that their frames hold. */
export function chosenOf(pieces: Found<Piece>[], links: Found<Link>[]): Chosen {
  const bare = (piece: Piece): Piece =>
    'bytes' in piece
      ? { bytes: piece.bytes, answers: piece.answers, place: piece.place }
      : { refusal: piece.refusal, place: piece.place };
  return {
    inputs: Array.from(
      Map.groupBy(pieces, ({ frame }) => frame),
      ([{ capture }, inFrame]) => ({ capture, pieces: inFrame.map(bare) }),
    ),
    links: links.map(({ frame: { links: _, files: __, credentials, ...frame }, ...link }) => ({
      ...link,
      frame: { ...frame, credentials: link.isOriginalPage ? credentials : [] },
    })),
  };
}
