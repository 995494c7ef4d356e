import { Cursor, MAJOR } from '../../input/cbor.ts';
import { uint32At } from './extract.ts';

/*
 * The SDK reports what a certificate states, but not the certificate, which alone tells one signer
 * from another of the same name. Wherever the SDK could have chosen otherwise, this finds nothing.
 */

/** RFC 9360, and the text that early signers used in its place. */
const X5CHAIN: unknown[] = [33, 'x5chain'];
const SIGNATURE_TYPE = 'c2cs';

interface Box {
  type: string;
  content: Uint8Array;
}

const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

function only<Item>(items: Item[]): Item {
  if (items.length !== 1) throw new RangeError('There is not exactly one.');
  return items[0] as Item;
}

function boxesIn(bytes: Uint8Array): Box[] {
  const boxes: Box[] = [];
  for (let at = 0; at < bytes.length;) {
    const end = at + uint32At(bytes, at);
    if (end < at + 8 || end > bytes.length) throw new RangeError('A box has a wrong length.');
    boxes.push({
      type: textOf(bytes.subarray(at + 4, at + 8)),
      content: bytes.subarray(at + 8, end),
    });
    at = end;
  }
  return boxes;
}

/** JUMBF superboxes, each with the type and label that its first box gives it (ISO 19566-5). */
function superboxesIn(bytes: Uint8Array): (Box & { label?: string })[] {
  return boxesIn(bytes)
    .filter(({ type }) => type === 'jumb')
    .map(({ content }) => {
      const description = content.subarray(8, uint32At(content, 0));
      const [label] = textOf(description.subarray(17)).split('\0', 1);
      return { type: textOf(description.subarray(0, 4)), label, content };
    });
}

function skipItem(cursor: Cursor): void {
  for (let left = 1; left > 0; left += cursor.children - 1) {
    cursor.head();
    cursor.at += cursor.contentLength;
  }
}

/** The first certificate of each chain in the COSE header at the cursor. */
function leavesIn(cursor: Cursor): Uint8Array[] {
  const leaves: Uint8Array[] = [];
  cursor.head();
  for (let left = cursor.argument; left > 0; left--) {
    cursor.head();
    const key =
      cursor.major === MAJOR.text ? cursor.text() : cursor.major === MAJOR.uint && cursor.argument;
    if (X5CHAIN.includes(key)) {
      const chain = new Cursor(cursor.bytes, cursor.at);
      if (chain.head() >> 5 === MAJOR.array) chain.head();
      if (chain.major !== MAJOR.bytes) throw new RangeError('This is no certificate.');
      leaves.push(chain.content());
    }
    skipItem(cursor);
  }
  return leaves;
}

/** The certificate, as DER, in the signature of the store's manifest that has this label. */
export function signingCertificate(store: Uint8Array, label: string): Uint8Array | undefined {
  try {
    const manifests = superboxesIn(only(superboxesIn(store)).content);
    const manifest = only(manifests.filter((box) => box.label === label));
    if (manifest !== manifests.at(-1)) return undefined;
    const signature = only(
      superboxesIn(manifest.content).filter(
        (box) => box.type === SIGNATURE_TYPE || box.label?.startsWith('c2pa.signature'),
      ),
    );
    const sign1 = new Cursor(only(boxesIn(signature.content).slice(1)).content);
    if (sign1.head() >> 5 === MAJOR.tag) sign1.head();
    sign1.head();
    return only([...leavesIn(new Cursor(sign1.content())), ...leavesIn(sign1)]);
  } catch {
    return undefined;
  }
}
