import { attestedFile, notACredential } from '../../malformed.ts';
import { startsAsWacz, startsAsZip } from '../other-kinds.ts';
import type { FileContainer } from './container.ts';

/** A ZIP's directory is at its end, so only a file is opened: not a stream, nor a ZIP in a ZIP. */
export const zip: FileContainer = {
  recognises: ({ bytes }) => startsAsZip(bytes),
  async *open({ head, file, split }) {
    if (!file && startsAsWacz(head.bytes)) throw attestedFile('a web archive');
    if (!file) throw notACredential('This is a ZIP file, which is not opened here');
    const { splitZip } = await import('./unzip.ts');
    yield* splitZip(file, split);
  },
};
