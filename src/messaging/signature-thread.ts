import { cutBytes, joinBytes } from '../base/bytes.ts';
import type { SignatureCheck } from '../credential/examination.ts';
import { checkWithWebCrypto } from '../credential/keys/ed25519.ts';

/*
 * Chromium checks a signature on the thread that asks, and a service worker cannot start another.
 * So a page that sends much work lends it one. Only WebCrypto's arithmetic is done there: which
 * key, which message, and what follows from the answer all stay with the worker.
 */

/** The thread goes when its page does, and nothing tells the worker. */
const PATIENCE_MS = 3000;

interface Question {
  id: number;
  keys: CryptoKey[];
  /** Each check's message and then its signature, end to end. */
  bytes: Uint8Array;
  lengths: number[];
}

interface Answer {
  id: number;
  holds: boolean[];
}

/** Checks that started together. `holds` is empty if the thread did not answer. */
interface Group {
  keys: CryptoKey[];
  parts: Uint8Array[];
  holds: Promise<boolean[]>;
}

/** The lent thread's side. */
export function answerChecks(port: MessagePort): void {
  port.onmessage = async ({ data: { id, keys, bytes, lengths } }: MessageEvent<Question>) => {
    const parts = cutBytes(bytes, lengths);
    const checks = keys.map((key, at) =>
      checkWithWebCrypto(key, parts[2 * at] as Uint8Array, parts[2 * at + 1] as Uint8Array),
    );
    port.postMessage({ id, holds: await Promise.all(checks) } satisfies Answer);
  };
}

/** The worker's side. What the thread leaves unanswered is checked here. */
export function checkOver(port: MessagePort, patienceMs = PATIENCE_MS): SignatureCheck {
  const settlers: ((holds: boolean[]) => void)[] = [];
  let gathering: Group | undefined;
  let isGone = false;
  port.onmessage = ({ data }: MessageEvent<Answer>) => settlers[data.id]?.(data.holds);

  function ask(keys: CryptoKey[], parts: Uint8Array[]): Promise<boolean[]> {
    let timer: ReturnType<typeof setTimeout>;
    return new Promise<boolean[]>((settle) => {
      timer = setTimeout(() => settle([]), patienceMs);
      const id = settlers.push(settle) - 1;
      const lengths = parts.map(({ length }) => length);
      port.postMessage({ id, keys, bytes: joinBytes(parts), lengths } satisfies Question);
    }).finally(() => clearTimeout(timer));
  }

  function startGroup(): Group {
    const [keys, parts]: [CryptoKey[], Uint8Array[]] = [[], []];
    const holds = Promise.resolve().then(() => {
      gathering = undefined;
      return ask(keys, parts);
    });
    return { keys, parts, holds };
  }

  return async (key, message, signature) => {
    if (!isGone) {
      const { keys, parts, holds } = (gathering ??= startGroup());
      const at = keys.push(key) - 1;
      parts.push(message, signature);
      const answer = (await holds)[at];
      if (answer !== undefined) return answer;
      isGone = true;
    }
    return checkWithWebCrypto(key, message, signature);
  };
}
