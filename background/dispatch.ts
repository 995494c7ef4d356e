import * as v from 'valibot';
import browser, { type Runtime } from 'webextension-polyfill';
import { CodedError, messageOf } from '../src/base/errors.ts';
import type { Json } from '../src/base/json.ts';
import { takeParcel } from '../src/messaging/parcel.ts';
import { type Reply, workerStopped } from '../src/messaging/send.ts';
import { pack, unpack } from '../src/messaging/wire.ts';
import { stayAwakeFor } from './stay-awake.ts';

export type Sender = Runtime.MessageSender;
type Handlers = Record<string, (input: never, sender: Sender) => unknown>;

/** The only kind of failure that a content script is told about. Any other could leak. */
class PublicError extends CodedError {}

const RequestSchema = v.object({
  call: v.string(),
  input: v.optional(v.unknown()),
  parcel: v.optional(v.string()),
});

/** A handler for content scripts, whose input is a hostile page's until the schema passes it. */
export function fromContent<Schema extends v.GenericSchema, Output>(
  schema: Schema,
  handle: (input: v.InferOutput<Schema>, sender: Sender) => Promise<Output>,
): (input: v.InferInput<Schema>, sender: Sender) => Promise<Output> {
  return (input, sender) => {
    const parsed = v.safeParse(schema, input);
    if (!parsed.success) throw new PublicError('bad-message', v.summarize(parsed.issues));
    return handle(parsed.output, sender);
  };
}

/** Answers each message from the table that its sender, as the browser reports it, may use. */
export function dispatchTo(tables: {
  pages: Handlers;
  contentScripts: Handlers;
}): (message: unknown, sender: Sender) => Promise<Reply> {
  return async (message, sender) => {
    const trusted = isExtensionPage(sender);
    const table = trusted ? tables.pages : tables.contentScripts;
    try {
      const { call, input, parcel } = v.parse(RequestSchema, message);
      const handle = Object.hasOwn(table, call) ? table[call] : undefined;
      if (!handle) throw new PublicError('unknown-call', 'The wallet has no such call.');
      const given = trusted && parcel ? await inputIn(parcel) : unpack(input as Json);
      const work = handle(given as never, sender);
      const output = await (trusted ? stayAwakeFor(work) : work);
      return output === undefined ? {} : { output: pack(output) };
    } catch (error) {
      if (!trusted && !(error instanceof PublicError)) {
        return { error: { code: 'failed', message: 'The wallet could not do that.' } };
      }
      const code = error instanceof CodedError ? (error.code as string) : 'failed';
      return { error: { code, message: messageOf(error) } };
    }
  };
}

async function inputIn(id: string): Promise<unknown> {
  const parcel = await takeParcel(id);
  if (!parcel) throw workerStopped();
  return parcel.input;
}

function isExtensionPage({ id, url, origin }: Sender & { origin?: string }): boolean {
  const base = browser.runtime.getURL('');
  const ownOrigin = origin === undefined || `${origin}/` === base;
  return id === browser.runtime.id && ownOrigin && url?.startsWith(base) === true;
}
