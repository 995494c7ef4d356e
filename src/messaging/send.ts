import browser from 'webextension-polyfill';
import { CodedError } from '../base/errors.ts';
import type { Json } from '../base/json.ts';
import { pack, unpack } from './wire.ts';

export interface Request {
  call: string;
  input?: Json;
  /** The id of a parcel that holds the input. */
  parcel?: string;
}

export type Reply = { output?: Json } | { error: { code: string; message: string } };

/** Calls one of the worker's handlers. Its failure is thrown here, with the same code. */
export function send(call: string, input?: unknown): Promise<unknown> {
  return sendRequest({ call, ...(input !== undefined && { input: pack(input) }) });
}

export async function sendRequest(request: Request): Promise<unknown> {
  const reply: Reply | undefined = await browser.runtime
    .sendMessage<Request, Reply | undefined>(request)
    .catch(() => undefined);
  if (!reply) throw workerStopped();
  if ('error' in reply) throw new CodedError(reply.error.code, reply.error.message);
  return reply.output === undefined ? undefined : unpack(reply.output);
}

export function workerStopped(): CodedError {
  return new CodedError('worker-stopped', browser.i18n.getMessage('workerStopped'));
}

export type InputOf<Handler> = Handler extends (input: infer Input, ...rest: never[]) => unknown
  ? Input
  : never;
export type OutputOf<Handler> = Handler extends (...all: never[]) => infer Output
  ? Awaited<Output>
  : never;

/** `send`, typed by one of the worker's handler tables. */
export type Caller<Table> = <Name extends keyof Table & string>(
  name: Name,
  ...input: unknown extends InputOf<Table[Name]> ? [] : [InputOf<Table[Name]>]
) => Promise<OutputOf<Table[Name]>>;
