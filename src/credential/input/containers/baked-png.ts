import { toUtf8 } from '../../../base/bytes.ts';
import { LIMITS } from '../../limits.ts';
import { tooLarge, truncated } from '../../malformed.ts';
import { isUtf8 } from '../text.ts';
import { type FileContainer, readWhole } from './container.ts';
import { type Chunk, chunksOfPng, inflate, PNG_SIGNATURE } from './png-chunks.ts';

/** Open Badges 3.0, and the versions before it. */
const KEYWORDS = ['openbadgecredential', 'openbadges'];
const TEXT_CHUNKS = ['iTXt', 'tEXt', 'zTXt'];
const LONGEST_KEYWORD = 79;
/** The specification allows one. A picture that was baked again can hold a few. */
const MAX_BADGES = 16;

const latin1 = new TextDecoder('latin1');

function isBadge({ type, data }: Chunk): boolean {
  if (!TEXT_CHUNKS.includes(type)) return false;
  const [keyword = ''] = latin1.decode(data.subarray(0, LONGEST_KEYWORD + 1)).split('\0');
  return KEYWORDS.includes(keyword.toLowerCase());
}

/** A text chunk's text as UTF-8 (PNG, section 11.3.3), if it is within the limit. */
async function textOf({ type, data, isCutOff }: Chunk, limit: number): Promise<Uint8Array> {
  if (data.length > limit) throw tooLarge();
  if (isCutOff) throw truncated();
  const after = (start: number): number => data.indexOf(0, start) + 1 || data.length;
  let start = after(0);
  const isPacked = type === 'zTXt' || (type === 'iTXt' && data[start] === 1);
  if (type === 'zTXt') start++;
  // Past the two bytes on compression, the language and the translated keyword.
  if (type === 'iTXt') start = after(after(start + 2));

  const text = isPacked ? await inflate(data.subarray(start), limit) : data.subarray(start);
  if (!text) throw tooLarge();
  // The other two are Latin-1 by the specification, but bakers put UTF-8 in them as well.
  return type === 'iTXt' || isUtf8(text) ? text : toUtf8(latin1.decode(text));
}

/** An Open Badge baked into a PNG. Its credential says nothing of the picture around it. */
export const bakedPng: FileContainer = {
  recognises: ({ signature }) => signature.startsWith(PNG_SIGNATURE),
  async *open({ input, split }) {
    let room: number = LIMITS.credentialBytes;
    let count = 0;
    for (const chunk of chunksOfPng(await readWhole(input, 'picture'))) {
      if (!isBadge(chunk)) continue;
      if (++count > MAX_BADGES) throw tooLarge();
      const text = await textOf(chunk, room);
      room -= text.length;
      yield* split(text);
    }
  },
};
