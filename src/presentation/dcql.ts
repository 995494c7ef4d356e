// OpenID4VP 1.0, section 6. The dcql package, which the tests compare this with, matches credentials
// that are all in memory, by exact text. Here a query becomes the same patterns as any other request,
// which the wallet's index can answer, and in which the spellings of one CID are equal.
import * as v from 'valibot';
import {
  type CredentialFormat,
  type FormatsSupported,
  isCredentialFormat,
  isSdJwt,
  supportFor,
} from './credential-formats.ts';
import {
  ANYTHING,
  NOTHING,
  type Pattern,
  type Query,
  type Requirement,
  type Want,
} from './query.ts';
import { malformed, MAX_WANTS } from './request-error.ts';

const list = <Item extends v.GenericSchema>(item: Item) => v.pipe(v.array(item), v.nonEmpty());
const Id = v.pipe(v.string(), v.regex(/^[\w-]+$/));

const Claim = v.object({
  id: v.optional(Id),
  path: v.pipe(
    list(v.union([v.string(), v.null(), v.pipe(v.number(), v.integer(), v.minValue(0))])),
    v.maxLength(64),
  ),
  values: v.optional(list(v.union([v.string(), v.number(), v.boolean()]))),
});

const CredentialQuery = v.object({
  id: Id,
  format: v.string(),
  multiple: v.optional(v.boolean(), false),
  meta: v.optional(
    v.object({
      type_values: v.optional(list(list(v.string()))),
      vct_values: v.optional(list(v.string())),
    }),
    {},
  ),
  trusted_authorities: v.optional(v.array(v.unknown())),
  require_cryptographic_holder_binding: v.optional(v.boolean(), true),
  claims: v.optional(list(Claim)),
  claim_sets: v.optional(list(list(Id))),
});

type CredentialQuery = v.InferOutput<typeof CredentialQuery>;

export const Dcql = v.object({
  credentials: v.pipe(list(CredentialQuery), v.maxLength(MAX_WANTS)),
  credential_sets: v.optional(
    list(v.object({ options: list(list(Id)), required: v.optional(v.boolean(), true) })),
  ),
});

export function readDcql(
  { credentials, credential_sets: stated }: v.InferOutput<typeof Dcql>,
  supported: FormatsSupported,
): Pick<Query, 'wants' | 'requirement'> {
  const indexOf = lookup(credentials, 'credential');
  const allOf = (ids: string[]): Requirement => ({ all: ids.map((id) => ({ want: indexOf(id) })) });
  const sets = stated?.map(({ options, required }) => ({
    any: [...options.map(allOf), ...(required ? [] : [allOf([])])],
  }));
  return {
    wants: credentials.map((query) => wantOf(query, supported)),
    requirement: sets ? { all: sets } : allOf(credentials.map(({ id }) => id)),
  };
}

function wantOf(query: CredentialQuery, supported: FormatsSupported): Want {
  const { id, format, claims = [], claim_sets: sets, trusted_authorities: authorities } = query;
  const indexOf = lookup(claims, 'claim');
  const claimSets = sets?.map((ids) => ids.flatMap((name) => claims[indexOf(name)] ?? [])) ?? [
    claims,
  ];
  const bare = !query.require_cryptographic_holder_binding;
  const unmet = { id, pattern: NOTHING, single: !query.multiple, bare };
  // The wallet does not work out which authority stands behind an issuer.
  if (!isCredentialFormat(format) || authorities?.length) return unmet;
  const support = supportFor(format, supported);
  if (!support || (!bare && support.holderAlgorithms.length === 0)) return unmet;

  const type = typeClaimOf(format, query.meta);
  return {
    ...unmet,
    ...support,
    format,
    pattern: { any: claimSets.map((set) => ({ all: [...type, ...set].map(patternOf) })) },
    typeSets: format === 'dc+sd-jwt' ? undefined : query.meta.type_values,
  };
}

/** An SD-JWT VC's type is a claim like any other. A W3C credential in an SD-JWT has none. */
function typeClaimOf(
  format: CredentialFormat,
  { vct_values: values }: CredentialQuery['meta'],
): v.InferOutput<typeof Claim>[] {
  return format === 'dc+sd-jwt' || (isSdJwt(format) && values) ? [{ path: ['vct'], values }] : [];
}

function patternOf({ path, values }: v.InferOutput<typeof Claim>): Pattern {
  const leaf: Pattern = values ? { any: values.map((equals) => ({ equals })) } : ANYTHING;
  // `null` selects every item of an array, which is what a pattern does with one anyway.
  return path.reduceRight<Pattern>(
    (matches, member) => (member === null ? matches : { member, matches }),
    leaf,
  );
}

function lookup(items: { id?: string }[], kind: string): (id: string) => number {
  const ids = items.map(({ id }) => id);
  const repeated = ids.find((id, index) => id !== undefined && ids.indexOf(id) !== index);
  if (repeated) throw malformed(`two ${kind} queries have the id "${repeated}".`);
  return (id) => {
    if (!ids.includes(id)) throw malformed(`no ${kind} query has the id "${id}".`);
    return ids.indexOf(id);
  };
}
