import { messageOf } from './errors.ts';

/** What a thread posts back for each question, in the order in which they came. */
type Reply<Answer> = { answer: Answer } | { failure: string };

/** A page's thread, whose script calls `answerQuestions`. */
export class Thread<Question, Answer> {
  readonly #worker: Worker;
  readonly #waiting: ((reply: Reply<Answer>) => void)[] = [];
  readonly #errorFor: (cause: string) => Error;
  #crash?: Reply<Answer>;

  constructor(script: string, errorFor: (cause: string) => Error) {
    this.#errorFor = errorFor;
    this.#worker = new Worker(script);
    this.#worker.onmessage = ({ data }: MessageEvent<Reply<Answer>>) =>
      this.#waiting.shift()?.(data);
    this.#worker.onerror = () => {
      this.#crash = { failure: `${script} could not be run.` };
      for (const resolve of this.#waiting.splice(0)) resolve(this.#crash);
    };
  }

  /** Bytes are handed over with their whole buffer. The answer may be awaited late, or never. */
  ask(question: Question): Promise<Answer> {
    this.#worker.postMessage(question, buffersOf(question));
    const answer = new Promise<Reply<Answer>>((resolve) => {
      if (this.#crash) resolve(this.#crash);
      else this.#waiting.push(resolve);
    }).then((reply) => {
      if ('failure' in reply) throw this.#errorFor(reply.failure);
      return reply.answer;
    });
    answer.catch(() => undefined);
    return answer;
  }

  stop(): void {
    this.#worker.terminate();
  }
}

/** Within a thread: answers one question at a time. */
export function answerQuestions<Question, Answer>(
  answer: (question: Question) => Answer | Promise<Answer>,
): void {
  async function reply(question: Question): Promise<void> {
    try {
      const value = await answer(question);
      postMessage({ answer: value }, { transfer: buffersOf(value) });
    } catch (error) {
      postMessage({ failure: messageOf(error) });
    }
  }
  let last = Promise.resolve();
  addEventListener('message', ({ data }: MessageEvent<Question>) => {
    last = last.then(() => reply(data));
  });
}

function buffersOf(value: unknown): ArrayBufferLike[] {
  return value instanceof Uint8Array ? [value.buffer] : [];
}
