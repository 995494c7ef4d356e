import type { Piece } from '../credential/examination.ts';
import { splitDocuments } from '../credential/input/split.ts';
import { LIMITS } from '../credential/limits.ts';
import { readOpenId4Vp } from './openid4vp.ts';
import type { Query } from './query.ts';
import { malformed } from './request-error.ts';
import { readVcalm } from './vcalm.ts';

export const MAX_OFFERED = 1000;

/** A site either asks for credentials or offers some. */
export type Asked = { query: Query } | { offered: Piece[] };

/** Reads the JSON that the page at `origin` passed. Throws a `RequestError`. */
export async function readRequest(
  { kind, text }: { kind: Query['protocol'] | 'store'; text: string },
  origin: string,
): Promise<Asked> {
  if (kind === 'store') return { offered: await readOffer(text) };
  return { query: kind === 'vcalm' ? readVcalm(text, origin) : readOpenId4Vp(text, origin) };
}

async function readOffer(text: string): Promise<Piece[]> {
  if (text.length > LIMITS.credentialBytes) throw malformed('it is too large; offer less at once.');
  const offered: Piece[] = [];
  for await (const piece of splitDocuments(unquoted(text))) {
    if (offered.push(piece) > MAX_OFFERED)
      throw malformed(`it offers over ${MAX_OFFERED} at once.`);
  }
  if (offered.every((piece) => 'refusal' in piece)) throw malformed('it offers no credential.');
  return offered;
}

/** A JWT, or JSON that the site has not parsed, arrives as a string. */
function unquoted(text: string): string {
  try {
    return text.startsWith('"') ? (JSON.parse(text) as string) : text;
  } catch {
    return text;
  }
}
