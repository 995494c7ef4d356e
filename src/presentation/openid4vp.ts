import * as v from 'valibot';
import { type Accepted, acceptsHolderProof } from './accepted.ts';
import {
  ANYTHING,
  NOTHING,
  type Pattern,
  type Query,
  type Requirement,
  type Want,
} from './query.ts';
import { malformed, MAX_WANTS, parseRequest } from './request-error.ts';

// OpenID4VP 1.0, section 6 (DCQL), appendix A (the Digital Credentials API) and B.1 (`ldp_vc`).
// The dcql package, which the tests compare this with, matches credentials that are all in memory,
// by exact text. Here a query becomes the same patterns as any other request, which the wallet's
// index can answer, and in which the spellings of one CID are equal.

export const FORMAT = 'ldp_vc';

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
  meta: v.optional(v.object({ type_values: v.optional(list(list(v.string()))) }), {}),
  trusted_authorities: v.optional(v.array(v.unknown())),
  require_cryptographic_holder_binding: v.optional(v.boolean(), true),
  claims: v.optional(list(Claim)),
  claim_sets: v.optional(list(list(Id))),
});

const ClientMetadata = v.object({
  vp_formats_supported: v.optional(
    v.object({
      [FORMAT]: v.optional(
        v.object({
          proof_type_values: v.optional(list(v.string())),
          cryptosuite_values: v.optional(list(v.string())),
        }),
      ),
    }),
    { [FORMAT]: {} },
  ),
});

const Request = v.object({
  response_type: v.literal('vp_token'),
  response_mode: v.literal('dc_api'),
  nonce: v.pipe(v.string(), v.nonEmpty(), v.maxLength(4096)),
  // A wallet that cannot honour transaction data must refuse the request.
  transaction_data: v.optional(v.never('It is not supported')),
  client_metadata: v.optional(ClientMetadata, {}),
  dcql_query: v.object({
    credentials: v.pipe(list(CredentialQuery), v.maxLength(MAX_WANTS)),
    credential_sets: v.optional(
      list(v.object({ options: list(list(Id)), required: v.optional(v.boolean(), true) })),
    ),
  }),
});

/** Reads the `data` of an `openid4vp-v1-unsigned` request from the page at `origin`. */
export function readOpenId4Vp(text: string, origin: string): Query {
  const { nonce, dcql_query: dcql, client_metadata: metadata } = parseRequest(Request, text);
  const accepted = acceptedBy(metadata);
  const indexOf = lookup(dcql.credentials, 'credential');
  const allOf = (ids: string[]): Requirement => ({ all: ids.map((id) => ({ want: indexOf(id) })) });
  const sets = dcql.credential_sets?.map(({ options, required }) => ({
    any: [...options.map(allOf), ...(required ? [] : [allOf([])])],
  }));
  return {
    protocol: 'openid4vp',
    wants: dcql.credentials.map((query) => wantOf(query, accepted)),
    requirement: sets ? { all: sets } : allOf(dcql.credentials.map(({ id }) => id)),
    challenge: nonce,
    domain: `origin:${origin}`,
  };
}

/** Nothing if the site does not support the wallet's format at all. */
function acceptedBy(metadata: v.InferOutput<typeof ClientMetadata>): Accepted | undefined {
  const supported = metadata.vp_formats_supported[FORMAT];
  if (!supported) return undefined;
  const { proof_type_values: proofTypes, cryptosuite_values: suites } = supported;
  // A listed type that has no cryptosuites needs no entry among them.
  return { proofTypes, cryptosuites: suites?.concat(proofTypes ?? []), envelopes: [] };
}

function wantOf(query: v.InferOutput<typeof CredentialQuery>, accepted?: Accepted): Want {
  const { id, format, claims = [], claim_sets: sets, trusted_authorities: authorities } = query;
  const indexOf = lookup(claims, 'claim');
  const claimSets = sets?.map((ids) => ids.flatMap((name) => claims[indexOf(name)] ?? [])) ?? [
    claims,
  ];
  const pattern: Pattern = { any: claimSets.map((set) => ({ all: set.map(patternOf) })) };
  const bare = !query.require_cryptographic_holder_binding;
  // No held credential has another format, or names an authority of the kinds that DCQL knows.
  const isOurKind = format === FORMAT && !authorities?.length;
  const isCheckable = accepted !== undefined && (bare || acceptsHolderProof(accepted));
  return {
    id,
    pattern: isOurKind && isCheckable ? pattern : NOTHING,
    claimSets: claimSets.map((set) => set.map(({ path }) => path)),
    accepted,
    typeSets: query.meta.type_values,
    single: !query.multiple,
    bare,
  };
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
