import * as v from 'valibot';
import { FORMAT, readOpenId4Vp } from './openid4vp.ts';
import { NOTHING } from './query.ts';
import { usefulWants } from './selection.ts';

/** The one kind of exchange that the wallet takes part in. What is left out is only malformed. */
const Exchange = v.object({
  response_type: v.optional(v.literal('vp_token')),
  response_mode: v.optional(v.literal('dc_api')),
  transaction_data: v.optional(v.never()),
});

const Formats = v.object({
  dcql_query: v.object({ credentials: v.array(v.object({ format: v.string() })) }),
});

/**
 * Whether some wallet of this kind could meet an OpenID4VP request. The page sees the outcome at
 * once, so it rests on the request alone and never on what is held.
 */
export function isForWallet(data: unknown, origin: string): boolean {
  if (!v.is(Exchange, data)) return false;
  try {
    const query = readOpenId4Vp(JSON.stringify(data), origin);
    const wants = query.wants.flatMap(({ pattern }, index) => (pattern === NOTHING ? [] : index));
    return usefulWants(query, [{ wants }]).size > 0;
  } catch {
    // The wallet says what is wrong with a request, unless another may know how to read it.
    return (
      !v.is(Formats, data) || data.dcql_query.credentials.every(({ format }) => format === FORMAT)
    );
  }
}
