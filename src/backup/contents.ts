import * as v from 'valibot';

const text = v.string();
const optionalText = v.optional(text);
const optionalFlag = v.optional(v.boolean());
const base64 = v.pipe(text, v.regex(/^[\w+/=-]*$/));
const jsonText = v.pipe(text, v.check(isJson));

const capture = v.object({
  via: v.picklist(['page', 'site', 'source', 'import']),
  at: text,
  url: optionalText,
  label: optionalText,
  archived: v.optional(v.object({ url: optionalText, time: optionalText, archive: optionalText })),
});

const sharedCredential = v.looseObject({
  id: text,
  keys: v.array(text),
  attribute: optionalText,
  opened: optionalFlag,
});

/** Each table's rows, in the order of the file: what verifying needs comes before the evidence. */
const ROWS = {
  keys: v.looseObject({ key: base64, addedAt: text, opens: v.optional(v.array(text)) }),
  contexts: v.looseObject({ text: jsonText, sha256: text, addedAt: text }),
  signers: v.looseObject({
    name: optionalText,
    trust: v.optional(v.picklist(['trusted', 'distrusted'])),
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
  evidence: v.object({
    copies: v.pipe(v.array(base64), v.nonEmpty()),
    captures: v.array(capture),
    answers: v.optional(
      v.array(v.looseObject({ name: text, url: text, fetchedAt: text, body: base64 })),
    ),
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

function isJson(source: string): boolean {
  try {
    JSON.parse(source);
    return true;
  } catch {
    return false;
  }
}
