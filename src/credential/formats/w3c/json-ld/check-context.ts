import { CodedError, messageOf } from '../../../../base/errors.ts';
import { isMap, type JsonObject } from '../../../../base/json.ts';
import { BUNDLED_CONTEXTS } from '../../../contexts/bundled.ts';
import { namesVersion, UNVERSIONED_CONTEXT } from '../../../contexts/unversioned.ts';
import { parseJson } from '../../../input/json.ts';
import { isUrl } from '../model/model.ts';
import { attempt, CheckFailure } from '../proof/check-failure.ts';
import { Processor } from './processor.ts';

class ContextError extends CodedError<'bad-address' | 'bundled' | 'not-a-context'> {}

/** Checks that `text` can stand for the context at `url`. It may include others that are missing. */
export async function checkContext(url: string, text: string): Promise<void> {
  if (!isUrl(url)) {
    throw new ContextError(
      'bad-address',
      'A context’s address must be a full URL, exactly as credentials write it.',
    );
  }
  if (BUNDLED_CONTEXTS.has(url) && !namesVersion(url)) {
    throw new ContextError('bundled', 'That context is bundled, and cannot be replaced.');
  }
  const document = parseContext(text);
  const result = await attempt(() =>
    namesVersion(url)
      ? new Processor({ version: { document, isAdded: true } }).documentContext([
          UNVERSIONED_CONTEXT,
        ])
      : new Processor({ added: { [url]: document } }).documentContext([url]),
  );
  if (result instanceof CheckFailure && !result.missingContexts) {
    throw new ContextError('not-a-context', 'This context breaks the rules of JSON-LD.', {
      cause: result,
    });
  }
}

function parseContext(text: string): JsonObject {
  let cause = 'It has no "@context" member.';
  try {
    const document = parseJson(text);
    if (isMap(document) && '@context' in document) return document;
  } catch (error) {
    cause = messageOf(error);
  }
  throw new ContextError('not-a-context', `This is not a JSON-LD context. ${cause}`);
}
