import { Parser } from 'htmlparser2';
import { fromBase64, toUtf8 } from '../../../base/bytes.ts';
import { LIMITS } from '../../limits.ts';
import { Malformed } from '../../malformed.ts';
import { credentialsIn } from '../find-in-text.ts';
import { detectEncoding, isUtf8 } from '../text.ts';
import type { Pieces, Source } from './container.ts';

const STEP_BYTES = 64 * 1024;
/** Browsers stop nesting at 512. The parser also counts tags that were never closed. */
const MAX_OPEN_ELEMENTS = 2048;
const MAX_ATTRIBUTES = 1024;
/** Elements whose text is one, however many spans colour it. */
const BLOCK = /^(?:script|pre|code|textarea)$/;
/** Open Badges 3.0, and the versions before it. The prefix is the file's own choice. */
const BADGE = /:(?:credential|assertion)$/;
const DATA_FILE = /^data:(?:application|text)\/[^,]*?(;base64)?,/i;

/** Something in a document that may hold credentials. */
export type Find =
  { kind: 'badge' | 'text'; text: string } | { kind: 'download'; name: string; bytes: Uint8Array };

function tooIntricate(reason: 'too-large' | 'too-deep'): Malformed {
  return new Malformed(
    reason,
    'This markup is too intricate to search; open it in a browser and use the toolbar button.',
  );
}

/** Unicode if the bytes are; otherwise what the document declares. A code page is never guessed. */
function decoderFor(bytes: Uint8Array): { decoder: TextDecoder; isSound: boolean } {
  const encoding = detectEncoding(bytes);
  const decoder = new TextDecoder(encoding);
  if (encoding !== 'utf-8' || isUtf8(bytes)) return { decoder, isSound: true };
  const start = decoder.decode(bytes.subarray(0, STEP_BYTES));
  try {
    const declared = new TextDecoder(/(?:charset|encoding)=["']?([\w-]+)/i.exec(start)?.[1]);
    return { decoder: declared, isSound: declared.encoding !== 'utf-8' };
  } catch {
    return { decoder, isSound: false };
  }
}

function downloadAt(href: string, name: string): Find | undefined {
  const [prefix, base64] = DATA_FILE.exec(href) ?? [];
  if (!prefix) return undefined;
  try {
    const content = decodeURIComponent(href.slice(prefix.length));
    return { kind: 'download', name, bytes: base64 ? fromBase64(content) : toUtf8(content) };
  } catch {
    return undefined;
  }
}

/** Reads HTML or XML a step at a time. It runs nothing, loads nothing and expands no declared entity. */
export function* findInMarkup(bytes: Uint8Array, { xmlMode = false } = {}): Generator<Find> {
  const finds: Find[] = [];
  let text = '';
  let depth = 0;
  let attributes = 0;
  /** Character references and spans since the last text ended. Each takes far more memory than its bytes. */
  let fragments = 0;
  let block: { depth: number; isBadge: boolean; verify?: string } | undefined;

  function endText(): void {
    // A signed badge is its token. Otherwise `verify` is only the address of a hosted one.
    const { isBadge, verify = '' } = block ?? {};
    if (isBadge)
      finds.push({ kind: 'badge', text: /^e[wy]/.test(verify) ? verify : text.trim() || verify });
    else if (text) finds.push({ kind: 'text', text });
    text = '';
    fragments = 0;
    block = undefined;
  }

  const parser = new Parser(
    {
      onopentagname() {
        attributes = 0;
        if (++depth > MAX_OPEN_ELEMENTS) throw tooIntricate('too-deep');
      },
      onattribute() {
        if (++attributes > MAX_ATTRIBUTES) throw tooIntricate('too-large');
      },
      onopentag(name, values) {
        if (block) return;
        endText();
        const isBadge = BADGE.test(name);
        if (isBadge || BLOCK.test(name)) block = { depth, isBadge, verify: values.verify };
        const download = name === 'a' && downloadAt(values.href ?? '', values.download ?? '');
        if (download) finds.push(download);
        else if (!isBadge)
          for (const text of Object.values(values)) finds.push({ kind: 'text', text });
      },
      ontext(part) {
        text += part;
        if (++fragments > 2 * LIMITS.values) throw tooIntricate('too-large');
      },
      oncomment: (text) => void finds.push({ kind: 'text', text }),
      onclosetag() {
        if (!block || block.depth === depth) endText();
        depth--;
      },
      onend: endText,
    },
    { xmlMode, recognizeCDATA: true },
  );

  const { decoder, isSound } = decoderFor(bytes);
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    const step = decoder.decode(bytes.subarray(at, at + STEP_BYTES), { stream: true });
    // Those in an attribute are reported only when it ends.
    fragments += step.split('&').length - 1;
    if (fragments > 2 * LIMITS.values) throw tooIntricate('too-large');
    parser.write(step);
    if (at + STEP_BYTES >= bytes.length) parser.end();
    for (const find of finds.splice(0)) {
      if (
        !isSound &&
        'text' in find &&
        credentialsIn(find.text).some((found) => found.includes('\ufffd'))
      ) {
        throw new Malformed(
          'damaged-text',
          'A credential in this is not in the encoding that the file declares; get the original.',
        );
      }
      yield find;
    }
  }
}

/** Every credential in a document: baked in, offered as a download, or anywhere in its text. */
export async function* splitMarkup(finds: Iterable<Find>, split: Source['split']): Pieces {
  for (const find of finds) {
    if (find.kind === 'badge') {
      if (find.text) yield* split(toUtf8(find.text));
      continue;
    }
    if ('bytes' in find && !isUtf8(find.bytes)) continue;
    const text = 'bytes' in find ? new TextDecoder().decode(find.bytes) : find.text;
    for (const credential of credentialsIn(text)) yield* split(toUtf8(credential));
  }
}
