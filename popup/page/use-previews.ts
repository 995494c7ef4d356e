import { batchesBySize } from '../../src/base/batches.ts';
import type { Piece } from '../../src/credential/examination.ts';
import { askAgainIfStopped } from '../../src/messaging/worker.ts';
import { type Loaded, useLoad } from '../../src/ui/hooks/use-load.ts';
import type { Preview } from '../../src/wallet/model.ts';

const BATCH_BYTES = 1024 * 1024;
const UNREAD = { details: { types: [], expandedTypes: [] }, held: false };

export type Judged<T> = T & Preview;

/** The first `count` pieces with their verdicts. Nothing is saved, and the wallet may be locked. */
export function usePreviews<T extends Piece>(pieces: T[], count: number): Loaded<Judged<T>[]> {
  return useLoad(async () => {
    const judged: Judged<T>[] = [];
    const bytesOf = (piece: Piece): Uint8Array[] => ('bytes' in piece ? [piece.bytes] : []);
    const sizeOf = (piece: Piece): number => bytesOf(piece)[0]?.length ?? 0;
    for (const batch of batchesBySize(pieces.slice(0, count), BATCH_BYTES, sizeOf)) {
      const previews = await askAgainIfStopped('preview', { credentials: batch.flatMap(bytesOf) });
      for (const piece of batch) {
        const preview =
          'refusal' in piece
            ? { id: `unread ${judged.length}`, verdict: piece.refusal, ...UNREAD }
            : (previews.shift() as Preview);
        judged.push({ ...piece, ...preview });
      }
    }
    return judged;
  }, [pieces, count]);
}
