import { keysOf } from '../../src/credential/binding/compare.ts';
import type { AddedFile } from '../../src/import/added-file.ts';
import { ask } from '../../src/messaging/worker.ts';
import { type Loaded, useLoad } from '../../src/ui/hooks/use-load.ts';

/** While files are being checked, the wallet is asked again after each so many. */
const FILES_PER_LOAD = 100;

/**
 * Whether the wallet holds anything about each checked file. A match links the file's CIDs, and since
 * this runs again whenever the wallet changes, so does the first credential to be saved afterwards.
 */
export function useMatches(
  files: AddedFile[],
  isRunning: boolean,
): Loaded<Map<AddedFile, boolean>> {
  const examined = files.flatMap((file) =>
    file.examined ? [{ file, cids: file.examined.cids }] : [],
  );
  return useLoad(
    async (signal) => {
      const asked = examined.map(({ file, cids }) => ({ file, keys: keysOf(cids) }));
      const matches = new Map<AddedFile, boolean>();
      if (asked.length === 0) return matches;
      const held = await ask('describeFiles', { keys: asked.flatMap(({ keys }) => keys) });
      const linked = new Map(held.flatMap(({ keys }) => keys.map((key) => [key, keys])));
      const unlinked: string[][] = [];
      for (const { file, keys } of asked) {
        const known = keys.map((key) => linked.get(key)).find(Boolean);
        matches.set(file, known !== undefined);
        if (known && keys.some((key) => !known.includes(key))) unlinked.push(keys);
      }
      signal.throwIfAborted();
      if (unlinked.length > 0) await ask('linkFiles', { files: unlinked });
      return matches;
    },
    [files[0], Math.ceil(examined.length / FILES_PER_LOAD), isRunning],
  );
}
