import { messageOf } from './errors.ts';

/** What a thread posts back for each question, in the order in which they came. */
type Reply<Answer> = { answer: Answer } | { failure: string };

/** A page's thread, whose script calls `answerQuestions`. */
export class Thread<Question, Answer> {
  readonly #worker: Worker;
  readonly #waiting: ((reply: Reply<Answer>) => void)[] = [];
  readonly #errorFor: (cause: string) => Error;
  #end?: Reply<Answer>;

  constructor(script: string, errorFor: (cause: string) => Error) {
    this.#errorFor = errorFor;
    this.#worker = new Worker(script);
    this.#worker.onmessage = ({ data }: MessageEvent<Reply<Answer>>) =>
      this.#waiting.shift()?.(data);
    this.#worker.onerror = () => this.stop(`${script} could not be run.`);
  }

  /** Bytes are handed over with their whole buffer. The answer may be awaited late, or never. */
  ask(question: Question): Promise<Answer> {
    this.#worker.postMessage(question, buffersOf(question));
    const answer = new Promise<Reply<Answer>>((resolve) => {
      if (this.#end) resolve(this.#end);
      else this.#waiting.push(resolve);
    }).then((reply) => {
      if ('failure' in reply) throw this.#errorFor(reply.failure);
      return reply.answer;
    });
    answer.catch(() => undefined);
    return answer;
  }

  /** Every question that is still open fails. */
  stop(failure = 'The thread was stopped.'): void {
    this.#worker.terminate();
    this.#end = { failure };
    for (const resolve of this.#waiting.splice(0)) resolve(this.#end);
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
  if (value instanceof Uint8Array) return [value.buffer];
  return typeof value === 'object' && value ? Object.values(value).flatMap(buffersOf) : [];
}
