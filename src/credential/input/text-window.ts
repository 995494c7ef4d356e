import { LIMITS } from '../limits.ts';
import { CLOSE_BRACKET, COMMA, NEWLINE, OPEN_BRACE, OPEN_BRACKET, QUOTE, SPACE } from './ascii.ts';
import { ByteWindow } from './window.ts';

/** How far past a bracket to look for what shows it to be JSON and not prose. */
const LOOK_AHEAD = 256;
const lenient = new TextDecoder('utf-8', { ignoreBOM: true });

/** A quote after the bracket, though it be curly, a byte of a code page, or behind a reply's ">". */
const OBJECT_START = /^\{\s*(?:["“”„«\ufffd]|>[\s>]*"|$)/;
const ARRAY_START = /^\[[\s[]*(?:\{|"e[wy]|$)|^\[\s*(?:null|true|false|-?\d+|"[^"]*")\s*,\s*[\w"{]/;
const JWT_START = /^e[wy][\w-]{8}/;
const CONTEXT_FIRST = /^\{\s*"@context"/;
const LETTER_E = 0x65;
const EQUALS = 0x3d;
/** "w", "y", or not in view yet. */
const JWT_SECOND = [0x77, 0x79, undefined];
const ENDS_SCALAR: (number | undefined)[] = [COMMA, CLOSE_BRACKET, OPEN_BRACE, NEWLINE];
const JSON_SPACE: (number | undefined)[] = [SPACE, NEWLINE, 0x0d, 0x09];

const IN_TOKEN = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[\w.~=-]/.test(String.fromCharCode(byte))),
);

/** A window on UTF-8 text, which counts lines and knows where a credential may start. */
export class TextWindow extends ByteWindow {
  line = 1;
  /** Whether what passed for white space held a control character, such as padding or DOS's Ctrl-Z. */
  passedControl = false;
  /** How many bytes of the current line have been passed. */
  private column = 0;

  override pass(length: number): void {
    const passed = this.bytes.subarray(0, length);
    this.column += passed.length;
    for (let at = passed.indexOf(NEWLINE); at >= 0; at = passed.indexOf(NEWLINE, at + 1)) {
      this.line++;
      this.column = passed.length - at - 1;
    }
    super.pass(length);
  }

  /** Passes white space, and brings what follows it into view. False at the end of the text. */
  async skipSpace(): Promise<boolean> {
    for (;;) {
      let at = 0;
      for (; (this.bytes[at] ?? Infinity) <= SPACE; at++)
        this.passedControl ||= !JSON_SPACE.includes(this.bytes[at]);
      if (at > 0) this.pass(at);
      if (this.bytes.length >= LOOK_AHEAD) return true;
      if (!(await this.more())) return this.bytes.length > 0;
    }
  }

  /** Passes words that are no credential, up to the next place where one could start. */
  skipWords(): void {
    const { bytes } = this;
    let at = 1;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === OPEN_BRACE || byte === OPEN_BRACKET) break;
      const startsWord = !IN_TOKEN[bytes[at - 1] ?? 0] || bytes[at - 1] === EQUALS;
      if (byte === LETTER_E && startsWord && JWT_SECOND.includes(bytes[at + 1])) break;
    }
    this.pass(at);
  }

  /** Passes an item of an array that is neither a container nor a string. */
  skipScalar(): void {
    let at = 1;
    while (at < this.bytes.length && !ENDS_SCALAR.includes(this.bytes[at])) at++;
    this.pass(at);
  }

  documentStart(): 'object' | 'array' | 'jwt' | undefined {
    if (this.bytes[0] === OPEN_BRACE && this.bytes[1] === QUOTE) return 'object';
    const head = this.peek(0);
    if (OBJECT_START.test(head)) return 'object';
    if (ARRAY_START.test(head)) return 'array';
    return JWT_START.test(head) ? 'jwt' : undefined;
  }

  /** At an object, or at a JWT in quotes. */
  atCredential(): boolean {
    return (
      this.bytes[0] === OPEN_BRACE || (this.bytes[0] === QUOTE && JWT_START.test(this.peek(1)))
    );
  }

  /** Passes a run of JWT characters and returns it, unless it is too large. */
  async takeToken(): Promise<Uint8Array | undefined> {
    let tooLarge = false;
    let at = 0;
    do {
      while (IN_TOKEN[this.bytes[at] ?? 0]) at++;
      tooLarge ||= at > LIMITS.credentialBytes;
      if (!tooLarge) continue;
      this.pass(at);
      at = 0;
    } while (at === this.bytes.length && (await this.more()));
    return tooLarge ? undefined : this.take(at);
  }

  /**
   * Passes a broken value and returns it. The next one is taken to start on a line indented as the
   * broken one was, or wherever an object opens with `@context`.
   */
  async takeUntilNextDocument(): Promise<Uint8Array> {
    let lineStart = -Infinity;
    let at = 1;
    for (; at <= LIMITS.credentialBytes; at++) {
      if (at + LOOK_AHEAD > this.bytes.length && !this.ended) await this.more();
      const byte = this.bytes[at];
      if (byte === undefined) break;
      if (byte === NEWLINE) lineStart = at + 1;
      if (byte <= SPACE) continue;
      const aligned = at === lineStart || at - lineStart === this.column;
      if (byte === OPEN_BRACE && (aligned ? OBJECT_START : CONTEXT_FIRST).test(this.peek(at)))
        break;
      if (aligned && JWT_START.test(this.peek(byte === QUOTE ? at + 1 : at))) break;
      lineStart = -Infinity;
    }
    return this.take(at);
  }

  private peek(at: number): string {
    return lenient.decode(this.bytes.subarray(at, at + LOOK_AHEAD));
  }
}
