import * as v from 'valibot';
import { CodedError, messageOf } from '../base/errors.ts';
import type { Json } from '../base/json.ts';
import { parseJson } from '../credential/input/json.ts';

const MAX_QUERY_CHARACTERS = 256 * 1024;
export const MAX_WANTS = 500;

/** Its code is the `name` of the error that the page gets. */
export class RequestError extends CodedError<'TypeError' | 'SecurityError' | 'NotAllowedError'> {}

export function malformed(fault: string): RequestError {
  return new RequestError('TypeError', `The request is malformed: ${fault}`);
}

export function parseRequest<Schema extends v.GenericSchema>(
  schema: Schema,
  text: string,
): v.InferOutput<Schema> {
  if (text.length > MAX_QUERY_CHARACTERS)
    throw malformed(`it is over ${MAX_QUERY_CHARACTERS} characters.`);
  let json: Json;
  try {
    json = parseJson(text);
  } catch (error) {
    throw malformed(messageOf(error));
  }
  return checked(schema, json);
}

export function checked<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw malformed(`${v.getDotPath(issue) ?? 'its root'}: ${issue.message}.`);
}
