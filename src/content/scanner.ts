import { toBase64, toUtf8 } from '../base/bytes.ts';
import { chunksOf } from '../base/chunks.ts';
import { Changes } from './changes.ts';
import { isBlock } from './find/blocks.ts';
import type { Findings } from './findings.ts';
import { hasReplayWorker, isServedByWorker } from './replay.ts';
import { Scan } from './scan.ts';
import { inSlices } from './slices.ts';

/** Whatever leaves a frame goes in parts of this size, far below the browser's cap on a message. */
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
  readonly #bodies = new Map<number, AsyncGenerator<Uint8Array>>();
  #lastId = 0;
  #last?: { changes: Changes; findings: Promise<Uint8Array> };

  hasChanged(): boolean {
    return this.#last?.changes.happened ?? true;
  }

  /** The body is `Findings`, as JSON. */
  async scan(): Promise<Handover> {
    if (!this.#last || this.hasChanged()) {
      const changes = new Changes();
      this.#last = { changes, findings: findingsAsJson(changes) };
    }
    return { id: this.#keep([await this.#last.findings]), status: 200, headers: [] };
  }

  /** Asks as the page would. Without `anyOrigin`, not even a redirect leaves the page's origin. */
  async open(url: string, anyOrigin: boolean): Promise<Handover> {
    const mode = anyOrigin ? 'cors' : 'same-origin';
    const { status, headers, body } = await fetch(url, { mode, cache: 'no-store' });
    return {
      id: this.#keep(body ? partsOf(body) : []),
      status,
      headers: ['content-type', 'content-length', 'content-encoding'].flatMap((name) => {
        const value = headers.get(name);
        return value === null ? [] : [[name, value] as [string, string]];
      }),
    };
  }

  /** The next part of a body, in base64. One that is not `full` is the last. */
  async pull(id: number): Promise<{ part: string; full: boolean }> {
    const step = await this.#bodies.get(id)?.next();
    if (!step) throw new Error('This frame holds no such body.');
    const part = step.done ? new Uint8Array() : step.value;
    const full = part.length === PART_BYTES;
    if (!full) this.close(id);
    return { part: toBase64(part), full };
  }

  close(id: number): true {
    void this.#bodies.get(id)?.return(undefined);
    this.#bodies.delete(id);
    return true;
  }

  /** See `Findings.loadedAt`. */
  loadedAt(): number {
    return performance.timeOrigin;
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

  #keep(body: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): number {
    this.#bodies.set(++this.#lastId, chunksOf(body, PART_BYTES));
    return this.#lastId;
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
