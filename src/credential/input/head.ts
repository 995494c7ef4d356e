import { detectEncoding } from './text.ts';
import type { ByteWindow } from './window.ts';

/** Room for a long address, or for the comments that editors put before a page's first tag. */
const HEAD_BYTES = 8192;
export const SIGNATURE_BYTES = 128;

/** The start of an input, by which its kind is told. Each form is made when first asked for. */
export class Head {
  readonly bytes: Uint8Array;
  /** Whether the input ends here. */
  readonly isWhole: boolean;
  #signature?: string;
  #text?: string;

  constructor(start: Uint8Array) {
    this.bytes = start.subarray(0, HEAD_BYTES);
    this.isWhole = start.length <= HEAD_BYTES;
  }

  static async of(input: ByteWindow): Promise<Head> {
    await input.reach(HEAD_BYTES + 1);
    return new Head(input.bytes);
  }

  /** The first bytes, a character each, for a pattern to match. */
  get signature(): string {
    return (this.#signature ??= String.fromCharCode(...this.bytes.subarray(0, SIGNATURE_BYTES)));
  }

  /** As text, without a byte-order mark or outer white space. */
  get text(): string {
    return (this.#text ??= new TextDecoder(detectEncoding(this.bytes)).decode(this.bytes).trim());
  }
}
