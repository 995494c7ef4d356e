import type { Term } from 'rdf-canonize';
import type { Json, JsonObject } from '../../../../base/json.ts';
import { RDF } from './canonical-graph.ts';

const XSD = 'http://www.w3.org/2001/XMLSchema#';
const WITH_DIRECTION = /^https:\/\/www\.w3\.org\/ns\/i18n#([^_]*)_(ltr|rtl)$/;

/** A literal in JSON-LD's expanded form, by which a context chooses among its terms. */
export function expandedLiteral({ value, datatype, language }: Term): JsonObject {
  const type = datatype?.value ?? `${XSD}string`;
  const [, tag = language, direction] = WITH_DIRECTION.exec(type) ?? [];
  if (type === `${RDF}JSON`) return { '@value': value, '@type': '@json' };
  return {
    '@value': value,
    ...(tag && { '@language': tag }),
    ...(direction && { '@direction': direction }),
    ...(!tag && !direction && type !== `${XSD}string` && { '@type': type }),
  };
}

/** A literal as plain JSON. Its datatype is spelled out only where it would otherwise be lost. */
export function plainLiteral(term: Term, impliedType: string | undefined): Json {
  const expanded = expandedLiteral(term);
  const { value } = term;
  const type = expanded['@type'];
  if (typeof type !== 'string') return Object.keys(expanded).length > 1 ? expanded : value;
  const native = nativeValue(value, type);
  if (native !== undefined) return native;
  return type === impliedType || type.startsWith(XSD) ? value : expanded;
}

function nativeValue(text: string, type: string): Json | undefined {
  switch (type) {
    case `${XSD}boolean`:
      return text === 'true' ? true : text === 'false' ? false : undefined;
    case `${XSD}integer`:
      return /^-?\d+$/.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : undefined;
    case `${XSD}double`:
      return /\d/.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
    case '@json':
      try {
        return JSON.parse(text) as Json;
      } catch {
        return undefined;
      }
    default:
      return undefined;
  }
}
