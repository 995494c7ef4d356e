import * as v from 'valibot';
import { isMap } from '../base/json.ts';
import { isTrustList, type TrustList } from '../credential/trust-list.ts';

const text = v.string();
const optionalText = v.optional(text);
const optionalFlag = v.optional(v.boolean());
const base64 = v.pipe(
  text,
  v.check((value) => !/[^\w+/=-]/.test(value)),
);
const secret = v.pipe(text, v.regex(/^[A-Za-z\d+/]{43}=$/));
const jsonText = v.pipe(text, v.check(isJson));

const capture = v.object({
  via: v.picklist(['page', 'site', 'source', 'import']),
  at: text,
  url: optionalText,
  label: optionalText,
  archived: v.optional(v.object({ url: optionalText, time: optionalText, archive: optionalText })),
});

const answer = v.looseObject({ name: text, url: text, fetchedAt: text, body: base64 });

const batchCopy = v.looseObject({ copy: base64, sites: v.array(text) });

const claimPaths = v.array(v.array(v.union([text, v.number()])));
const sharedCredential = v.looseObject({
  id: text,
  keys: v.array(text),
  attribute: optionalText,
  opened: optionalFlag,
  claims: v.optional(v.looseObject({ chosen: claimPaths, mandatory: claimPaths })),
  copy: optionalText,
});

/** Each table's rows, in the order of the file: what verifying needs comes before the evidence. */
const ROWS = {
  keys: v.looseObject({ key: base64, addedAt: text, opens: v.optional(v.array(text)) }),
  contexts: v.looseObject({ text: jsonText, sha256: text, addedAt: text }),
  trustLists: v.custom<TrustList>(isTrustList),
  signers: v.looseObject({
    name: optionalText,
    trust: v.optional(v.picklist(['trusted', 'distrusted'])),
  }),
  signingKeys: v.looseObject({
    seed: secret,
    name: text,
    createdAt: text,
    retiredAt: optionalText,
  }),
  holderKeys: v.looseObject({
    algorithm: v.picklist(['EdDSA', 'ES256']),
    secret,
    credentials: v.optional(v.array(text)),
  }),
  sites: v.looseObject({ connected: optionalFlag, watched: optionalFlag, autoSave: optionalFlag }),
  identities: v.looseObject({ secret: base64, createdAt: text, reset: optionalFlag }),
  sources: v.looseObject({ name: text }),
  links: v.looseObject({ keys: v.array(text), checkedAt: text }),
  history: v.looseObject({
    origin: optionalText,
    at: text,
    holder: optionalText,
    credentials: v.array(sharedCredential),
  }),
  settings: v.union([text, v.number(), v.boolean(), v.array(text)]),
  annotations: v.looseObject({ labels: v.array(text), note: optionalText }),
  samples: v.looseObject({ files: v.array(text), signers: v.array(text), key: base64 }),
  evidence: v.object({
    copies: v.pipe(v.array(base64), v.nonEmpty()),
    captures: v.array(capture),
    answers: v.optional(v.array(answer)),
    batch: v.optional(v.array(batchCopy)),
  }),
};

export type TableName = keyof typeof ROWS;
export const TABLE_NAMES = Object.keys(ROWS) as TableName[];

/** Some rows of one table. */
export type Batch = {
  [Name in TableName]: { table: Name; rows: [string, v.InferOutput<(typeof ROWS)[Name]>][] };
}[TableName];

const BatchSchema = v.variant(
  'table',
  TABLE_NAMES.map((name) =>
    v.object({ table: v.literal(name), rows: v.array(v.tuple([text, ROWS[name]])) }),
  ),
);

export function isBatch(value: unknown): value is Batch {
  return v.is(BatchSchema, value);
}

/** Rows of a table that a newer version added. */
export function isUnknownBatch(value: unknown): value is { table: string } {
  const schema = v.object({ table: text, rows: v.array(v.unknown()) });
  return v.is(schema, value) && !Object.hasOwn(ROWS, value.table);
}

export function isRow(table: TableName, row: unknown): boolean {
  return v.is(ROWS[table], row);
}

/** An entry without its unreadable parts: a bad capture or answer must not cost the credential. */
export function soundPartsOf(entry: unknown): unknown {
  if (!isMap(entry)) return entry;
  const sound = (list: unknown, schema: v.GenericSchema): unknown[] =>
    Array.isArray(list) ? list.filter((item) => v.is(schema, item)) : [];
  return {
    copies: sound(entry.copies, base64),
    captures: sound(entry.captures, capture),
    answers: sound(entry.answers, answer),
    ...('batch' in entry && { batch: sound(entry.batch, batchCopy) }),
  };
}

function isJson(source: string): boolean {
  try {
    JSON.parse(source);
    return true;
  } catch {
    return false;
  }
}
