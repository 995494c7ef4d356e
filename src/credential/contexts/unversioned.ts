import { asArray, isMap, type Json, type JsonObject } from '../../base/json.ts';

/**
 * The one bundled address whose document was changed after credentials had been signed under it.
 * Every other bundled address stands for one text, which nothing can replace.
 */
export const UNVERSIONED_CONTEXT = 'https://purl.imsglobal.org/spec/ob/v3p0/context.json';

/** A text that the unversioned context may once have had. */
export interface ContextVersion {
  document: JsonObject;
  /** The user supplied it, so nothing shows that its publisher ever served it. */
  isAdded: boolean;
}

/** The contexts that a document is read under, besides the bundled ones. */
export interface Contexts {
  /** Those that the user added, by URL. */
  added?: Record<string, JsonObject>;
  /** Stands in for the bundled text of the unversioned context. */
  version?: ContextVersion;
}

/** An added version is filed under the unversioned address, with any fragment to tell it apart. */
export function namesVersion(key: string): boolean {
  return key === UNVERSIONED_CONTEXT || key.startsWith(`${UNVERSIONED_CONTEXT}#`);
}

/** The key under which to add a context, so that one version does not displace another. */
export function contextKey(url: string, label: string): string {
  return url === UNVERSIONED_CONTEXT ? `${url}#${label}` : url;
}

export function listsUnversionedContext(value: Json): boolean {
  if (Array.isArray(value)) return value.some(listsUnversionedContext);
  if (!isMap(value)) return false;
  return (
    asArray(value['@context']).includes(UNVERSIONED_CONTEXT) ||
    Object.values(value).some(listsUnversionedContext)
  );
}
