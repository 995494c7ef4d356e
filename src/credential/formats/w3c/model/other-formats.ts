import { asArray, type JsonObject } from '../../../../base/json.ts';
import type { Problem } from '../../../verdict.ts';
import { versionOf } from './model.ts';

/** JSON-LD formats that are not W3C credentials, by context. Blockcerts extends Open Badges. */
const OTHER_FORMATS: [context: RegExp, name: string][] = [
  [/^https?:\/\/(w3id\.org\/blockcerts|www\.blockcerts\.org)\//, 'a Blockcerts certificate'],
  [/^https?:\/\/(w3id\.org\/openbadges|openbadgespec\.org)\/v2\b/, 'an Open Badges 2.0 badge'],
  [/^https?:\/\/(w3id\.org\/openbadges|openbadgespec\.org)\/v1\b/, 'an Open Badges 1 badge'],
];

/** Names a document of another format, which the W3C data model would wrongly find fault with. */
export function otherFormatOf(document: JsonObject): Problem | undefined {
  if (versionOf(document)) return undefined;
  const urls = asArray(document['@context']).filter((url) => typeof url === 'string');
  const [, name] = OTHER_FORMATS.find(([context]) => urls.some((url) => context.test(url))) ?? [];
  if (!name) return undefined;
  const message = `This is ${name}, a format that is not supported; check it with another tool.`;
  return { reason: 'unsupported-proof', message };
}
