import { toBase64, toUtf8 } from '../base/bytes.ts';
import type { ByteStream } from '../base/chunks.ts';
import { ReadAhead } from '../base/read-ahead.ts';
import { Changes } from './changes.ts';
import { isBlock } from './find/blocks.ts';
import type { Findings } from './findings.ts';
import { hasReplayWorker, isServedByWorker } from './replay.ts';
import { Scan } from './scan.ts';
import { inSlices } from './slices.ts';

/** Whatever leaves a frame goes in parts of at most this size, far below the browser's cap on a message. */
const PART_BYTES = 512 * 1024;

/** A response whose body is taken with `pull`. */
export interface Handover {
  id: number;
  status: number;
  headers: [string, string][];
}

declare global {
  /** In the extension's own world of a frame, which the page cannot see. */
  var scanner: Scanner | undefined;
}

/** What the extension can ask of a frame. The frame itself starts nothing. */
export class Scanner {
  readonly #bodies = new Map<number, ReadAhead>();
  #lastId = 0;
  /** See `#watchingForUnload`. */
  #isLeaving = false;
  #last?: { changes: Changes; findings: Promise<Uint8Array> };

  hasChanged(): boolean {
    return this.#last?.changes.happened ?? true;
  }

  /** The body is `Findings`, as JSON. */
  async scan(): Promise<Handover> {
    this.#isLeaving = false;
    if (!this.#last || this.hasChanged()) {
      const changes = new Changes();
      this.#last = { changes, findings: findingsAsJson(changes) };
    }
    return { id: this.#keep([await this.#last.findings]), status: 200, headers: [] };
  }

  /** Asks as the page would. Without `anyOrigin`, not even a redirect leaves the page's origin. */
  async open(url: string, anyOrigin: boolean): Promise<Handover> {
    const mode = anyOrigin ? 'cors' : 'same-origin';
    const { status, headers, body } = await this.#watchingForUnload(
      fetch(url, { mode, cache: 'no-store' }),
    );
    return {
      id: this.#keep(body ? partsOf(body) : []),
      status,
      headers: ['content-type', 'content-length', 'content-encoding'].flatMap((name) => {
        const value = headers.get(name);
        return value === null ? [] : [[name, value] as [string, string]];
      }),
    };
  }

  /** The next part of a body, in base64. */
  async pull(id: number): Promise<{ part: string; isLast: boolean }> {
    const body = this.#bodies.get(id);
    if (!body) throw new Error('This frame holds no such body.');
    const part = await this.#watchingForUnload(body.take(PART_BYTES));
    if (body.isSpent) this.close(id);
    return { part: toBase64(part), isLast: body.isSpent };
  }

  close(id: number): true {
    this.#bodies.get(id)?.close();
    this.#bodies.delete(id);
    return true;
  }

  /** Whether the frame still shows the document of these `Findings`, and is not leaving it. */
  isStillAt(loadedAt: number): boolean {
    return loadedAt === performance.timeOrigin && !this.#isLeaving;
  }

  /** The texts that may hold credentials in this HTML. A service worker has no parser for it. */
  blocksIn(html: string): string[] {
    // Such a document runs no script and loads nothing.
    const page = new DOMParser().parseFromString(html, 'text/html');
    const blocks = [...page.querySelectorAll('script, pre, code')].filter(isBlock);
    return blocks.map(({ textContent }) => textContent);
  }

  selection(): string {
    return getSelection()?.toString() ?? '';
  }

  #keep(body: ByteStream): number {
    this.#bodies.set(++this.#lastId, new ReadAhead(body));
    return this.#lastId;
  }

  /**
   * Firefox ends a page's requests when a navigation starts, and the page itself only later. So a
   * request that fails after `beforeunload` means that the page is being left.
   */
  async #watchingForUnload<T>(step: Promise<T>): Promise<T> {
    let isUnloading = false;
    const notice = (): void => void (isUnloading = true);
    addEventListener('beforeunload', notice);
    try {
      return await step;
    } catch (error) {
      this.#isLeaving ||= isUnloading;
      throw error;
    } finally {
      removeEventListener('beforeunload', notice);
    }
  }
}

async function findingsAsJson(changes: Changes): Promise<Uint8Array> {
  const found = await inSlices(new Scan(changes).run());
  // Asking a blank frame would hide the worker from the page that loads there next.
  const mayAsk = location.protocol !== 'about:';
  const replays = found.replays || (mayAsk && (await hasReplayWorker()));
  const findings: Findings = {
    ...found,
    loadedAt: performance.timeOrigin,
    replays: replays === true,
    servedByPlayer: mayAsk && replays !== false && isServedByWorker(),
  };
  return toUtf8(JSON.stringify(findings));
}

/** In Firefox the stream and its arrays are the page's realm's: not iterable here, and to be copied. */
async function* partsOf(body: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = body.getReader();
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      yield new Uint8Array(step.value);
    }
  } finally {
    await reader.cancel().catch(() => {});
  }
}
