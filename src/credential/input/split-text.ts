import { fromUtf8, joinBytes, toUtf8 } from '../../base/bytes.ts';
import { isMap } from '../../base/json.ts';
import type { Piece } from '../examination.ts';
import { LIMITS } from '../limits.ts';
import {
  Malformed,
  notACredential,
  refusalFor,
  tooDeep,
  tooLarge,
  truncated,
} from '../malformed.ts';
import { CLOSE_BRACKET, COMMA, OPEN_BRACKET, QUOTE } from './ascii.ts';
import { WRAPPERS } from './containers/index.ts';
import { JsonScanner, type Stop } from './json-scanner.ts';
import { parseJson } from './json.ts';
import { TextWindow } from './text-window.ts';
import { decodeText } from './text.ts';
import { chunksOf } from './window.ts';

/** Arrays in arrays, and presentations in presentations. */
const MAX_BUNDLE_DEPTH = 16;
const JWT = /^e[wy][\w-]{8,}\.[\w.~=-]*$/;
const PRESENTATION = /"VerifiablePresentation"/;
const EMPTY_LIST = toUtf8('[]');

function refusal(error: unknown, place: string): Piece {
  return { place, refusal: refusalFor(error) };
}

/** What reading the bytes as JSON has to say against them. */
function faultIn(bytes: Uint8Array): unknown {
  try {
    const document = parseJson(decodeText(bytes));
    if (!isMap(document) || !('credentialSubject' in document)) return undefined;
    return new Malformed(
      'bad-model',
      'This is both a credential and a presentation; get a clean copy.',
    );
  } catch (error) {
    return error;
  }
}

/** What the first wrapper that knows these bytes finds in them. Throws `Malformed`. */
function unwrap(bytes: Uint8Array): string | undefined {
  const text = decodeText(bytes);
  for (const wrapper of WRAPPERS) {
    const list = wrapper.unwrap(text);
    if (list !== undefined) return list;
  }
  return undefined;
}

/** Cuts credentials out of UTF-8 text: JSON and JWTs, alone, in bundles or among other words. */
export class TextSplitter {
  /** False once anything was passed over or opened: the text is then more than one credential. */
  bare = true;
  private readonly input: TextWindow;
  /** Whether a fault ran to the end of the text. The bundles around it need not say so again. */
  private faultAtEnd = false;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.input = new TextWindow(chunks);
  }

  async *pieces(): AsyncGenerator<Piece, void, undefined> {
    const { input } = this;
    while (await input.skipSpace()) {
      const start = input.documentStart();
      const place = `line ${input.line}`;
      if (start === 'jwt') yield* this.token(place);
      else if (start === 'object') yield* this.value(place, 0);
      else if (start === 'array') yield* this.list('', 0);
      else {
        this.bare = false;
        input.skipWords();
      }
    }
    if (input.passedControl) this.bare = false;
  }

  private async *token(place: string): AsyncGenerator<Piece, void, undefined> {
    const bytes = await this.input.takeToken();
    if (!bytes) return yield refusal(tooLarge(), place);
    // A sentence may end just after the token.
    const token = fromUtf8(bytes).replace(/^([^.]*\.[^.]*\.[^.]+)\.$/, '$1');
    if (token.length < bytes.length) this.bare = false;
    if (JWT.test(token)) yield* this.opened(toUtf8(token), place, 0);
    else this.bare = false;
  }

  /** The piece itself; or, if it is a wrapper, the credentials that it holds. */
  private async *opened(
    bytes: Uint8Array,
    place: string,
    depth: number,
  ): AsyncGenerator<Piece, void, undefined> {
    let list: string | undefined;
    try {
      list = unwrap(bytes);
    } catch (error) {
      return yield refusal(error, place);
    }
    if (list === undefined) return yield { place, bytes };
    this.bare = false;
    const inner = new TextSplitter(chunksOf(toUtf8(list)));
    await inner.input.skipSpace();
    yield* inner.list(`${place}, `, depth);
  }

  private async *list(prefix: string, depth: number): AsyncGenerator<Piece, void, undefined> {
    const { input } = this;
    this.bare = false;
    if (depth >= MAX_BUNDLE_DEPTH) {
      await this.skip(new JsonScanner());
      return yield refusal(tooDeep(), `${prefix}item 1`);
    }
    input.pass(1);
    let inStrayRun = false;
    for (let number = 1; await input.skipSpace();) {
      const first = input.bytes[0];
      if (first === CLOSE_BRACKET) return input.pass(1);
      if (first === COMMA) {
        input.pass(1);
        continue;
      }
      const place = `${prefix}item ${number++}`;
      const stray = first !== OPEN_BRACKET && !input.atCredential();
      if (first === OPEN_BRACKET) yield* this.list(`${place}, `, depth + 1);
      else if (!stray) yield* this.value(place, depth + 1);
      else {
        // One refusal for a run of them, or a list of a million numbers would get a million.
        if (!inStrayRun) yield refusal(notACredential('This item is not a credential'), place);
        if (first === QUOTE) await this.skip(new JsonScanner());
        else input.skipScalar();
      }
      inStrayRun = stray;
    }
    if (!this.faultAtEnd) yield refusal(truncated(), `line ${input.line}`);
    this.faultAtEnd = true;
  }

  /** One object, or one JWT in quotes. */
  private async *value(place: string, depth: number): AsyncGenerator<Piece, void, undefined> {
    const { input } = this;
    const scanner = new JsonScanner();
    let stop = scanner.scan(input.bytes);
    if (stop === 'more') stop = await this.scanOn(scanner);
    if (stop === 'list' && !scanner.tooDeep) return yield* this.presentation(scanner, place, depth);

    if (scanner.tooDeep || scanner.at > LIMITS.credentialBytes) {
      const error = scanner.tooDeep ? tooDeep() : tooLarge();
      if (stop === 'end') input.pass(scanner.at);
      else await this.skip(scanner);
      yield refusal(error, place);
    } else if (stop !== 'end') {
      yield refusal(await this.recover(), place);
    } else if (input.bytes[0] === QUOTE) {
      yield* this.opened(input.take(scanner.at).slice(1, -1), place, depth);
    } else {
      const bytes = input.take(scanner.at);
      if (scanner.isCredential) yield { place, bytes };
      else yield* this.opened(bytes, place, depth);
    }
  }

  /** Streams the list, and keeps only the members around it, to be checked at the end. */
  private async *presentation(
    scanner: JsonScanner,
    place: string,
    depth: number,
  ): AsyncGenerator<Piece, void, undefined> {
    const { input } = this;
    const head = input.take(scanner.at);
    scanner.shift(head.length);
    this.bare = false;
    await input.skipSpace();
    if (input.bytes[0] === OPEN_BRACKET) yield* this.list(depth > 0 ? `${place}, ` : '', depth);
    else if (depth < MAX_BUNDLE_DEPTH && input.atCredential()) {
      yield* this.value(place, depth + 1);
    } else {
      await this.skip(scanner);
      const empty = notACredential('This presentation lists no credentials');
      return yield refusal(depth < MAX_BUNDLE_DEPTH ? empty : tooDeep(), place);
    }
    if (this.faultAtEnd) return;

    let stop: Stop;
    do stop = await this.scanOn(scanner);
    while (stop === 'list');
    if (stop !== 'end' && scanner.at > LIMITS.credentialBytes) {
      await this.skip(scanner);
      return yield refusal(tooLarge(), place);
    }
    const rest = joinBytes([head, EMPTY_LIST, input.take(scanner.at)]);
    const fault = faultIn(rest);
    if (fault) return yield refusal(fault, place);
    // A reply may have more under its other members. What a presentation has there is its proof.
    if (PRESENTATION.test(fromUtf8(rest))) return;
    for await (const piece of this.opened(rest, place, depth)) {
      if (!('bytes' in piece) || piece.bytes !== rest) yield piece;
    }
  }

  /** Reads on until the scan stops, the text ends or a limit is passed. */
  private async scanOn(scanner: JsonScanner): Promise<Stop> {
    for (;;) {
      const stop = scanner.scan(this.input.bytes);
      if (stop !== 'more' || scanner.tooDeep || scanner.at > LIMITS.credentialBytes) return stop;
      if (!(await this.input.more())) return stop;
    }
  }

  /** Passes the rest of a value, of any size, holding none of it. */
  private async skip(scanner: JsonScanner): Promise<void> {
    const { input } = this;
    for (;;) {
      const stop = scanner.scan(input.bytes);
      const passed = Math.min(scanner.at, input.bytes.length);
      input.pass(passed);
      scanner.shift(passed);
      if (stop === 'end' || stop === 'broken') return;
      if (stop === 'more' && !(await input.more())) break;
    }
    this.faultAtEnd = true;
  }

  /** Passes a broken value, up to where the next one seems to start, and says what broke it. */
  private async recover(): Promise<unknown> {
    const broken = await this.input.takeUntilNextDocument();
    this.faultAtEnd = !(await this.input.skipSpace());
    return faultIn(broken) ?? truncated();
  }
}
