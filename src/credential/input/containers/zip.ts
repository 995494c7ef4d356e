import { attestedFile, notACredential } from '../../malformed.ts';
import { isWaczPart, startsAsZip } from '../other-kinds.ts';
import type { FileContainer } from './container.ts';

/** From the first local header (APPNOTE, section 4.3.7). */
function firstName(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes.subarray(30, 30 + (bytes[26] ?? 0)));
}

/** A ZIP's directory is at its end, so only a file is opened: not a stream, nor a ZIP in a ZIP. */
export const zip: FileContainer = {
  recognises: ({ bytes }) => startsAsZip(bytes),
  async *open({ head, file, split }) {
    if (!file && isWaczPart(firstName(head.bytes))) throw attestedFile('a web archive');
    if (!file) throw notACredential('This is a ZIP file, which is not opened here');
    const { splitZip } = await import('./unzip.ts');
    yield* splitZip(file, split);
  },
};
