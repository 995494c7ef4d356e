import * as v from 'valibot';
import { type Reply, request, type RequestOptions } from '../request.ts';
import { type Failure, IssuanceError, refusalIn } from './errors.ts';

/** How to reach a server, and who led the wallet to it. */
export type Route = Pick<RequestOptions, 'fetch' | 'ledBy'>;

/** The wallet is a public client, and has this name everywhere. */
export const CLIENT_ID = 'attestation-wallet';

export function ask(
  address: string,
  route: Route,
  { headers, body }: Pick<RequestOptions, 'headers' | 'body'> = {},
): Promise<Reply> {
  return request(address, { ...route, headers: { accept: 'application/json', ...headers }, body });
}

export function read<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
  failure: Failure,
): v.InferOutput<Schema> {
  const { success, output } = v.safeParse(schema, value);
  if (!success) throw new IssuanceError(failure);
  return output;
}

/** Throws the server's refusal, if the reply is one. */
export function answerIn<Schema extends v.GenericSchema>(
  schema: Schema,
  reply: Reply,
): v.InferOutput<Schema> {
  if (!reply.ok) throw refusalIn(reply);
  return read(schema, reply.json, 'bad-answer');
}

/** For a member that only helps the user along: one that cannot be read counts as absent. */
export function ifReadable<Schema extends v.GenericSchema>(
  schema: Schema,
): v.SchemaWithFallback<v.OptionalSchema<Schema, undefined>, undefined> {
  return v.fallback(v.optional(schema), undefined);
}
