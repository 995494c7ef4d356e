import { fromHex, toBase64, toHex } from '../../base/bytes.ts';
import { download, DownloadError, type Fetch } from '../../base/download.ts';
import type { Answer } from '../examination.ts';
import { readHeader } from './header.ts';
import { type Leaf, MAX_PROOF_BYTES } from './proof.ts';

export type Pending = Extract<Leaf, { type: 'pending' }>;

/** A redirect could lead anywhere, and only the address itself was allowed. */
const NO_REDIRECTS = { followRedirects: false };

const withoutSlash = (url: string): string => url.replace(/\/$/, '');

/** A proof is unsigned, so anyone can plant a calendar in it to learn who holds the file. */
export function isAllowed({ uri }: Pending, calendars: string[]): boolean {
  const address = withoutSlash(uri);
  return calendars.map(withoutSlash).some((calendar) => {
    const [before = '', after] = calendar.split('*');
    if (after === undefined) return address === calendar;
    const labels = address.slice(before.length, address.length - after.length);
    return address === before + labels + after && /^[a-z\d.-]+$/.test(labels);
  });
}

/** Answers are named by their question, so they still count after the user changes a service. */
export const upgradeName = ({ commitment }: Leaf): string => `opentimestamps ${toHex(commitment)}`;
export const headerName = (height: number): string => `bitcoin-header ${height}`;

export function upgradeUrl({ uri, commitment }: Pending): string {
  return `${withoutSlash(uri)}/timestamp/${toHex(commitment)}`;
}

export function heightUrl(explorer: string, height: number): string {
  return `${withoutSlash(explorer)}/block-height/${height}`;
}

/** The calendar's continuation of the proof; nothing while it is still pending. */
export async function askCalendar(
  pending: Pending,
  fetch: Fetch,
  now: Date,
): Promise<Answer | undefined> {
  const url = upgradeUrl(pending);
  const init = { headers: { accept: 'application/vnd.opentimestamps.v1' } };
  try {
    const body = toBase64(
      await download(url, { fetch, maxBytes: MAX_PROOF_BYTES, init, ...NO_REDIRECTS }),
    );
    return { name: upgradeName(pending), url, fetchedAt: now.toISOString(), body };
  } catch (error) {
    if (error instanceof DownloadError && error.status === 404) return undefined;
    throw error;
  }
}

/** The header that an Esplora service gives for a height. Its hash is checked here, not its work. */
export async function askExplorer(
  explorer: string,
  height: number,
  fetch: Fetch,
  now: Date,
): Promise<Answer> {
  const { host } = new URL(explorer);
  async function askHex(url: string, digits: number): Promise<string> {
    const body = await download(url, { fetch, maxBytes: 4096, ...NO_REDIRECTS });
    const text = new TextDecoder().decode(body).trim().toLowerCase();
    if (text.length === digits && /^[\da-f]*$/.test(text)) return text;
    throw new Error(`${host} does not answer as an Esplora service does.`);
  }

  const hash = await askHex(heightUrl(explorer, height), 64);
  const url = `${withoutSlash(explorer)}/block/${hash}/header`;
  const header = fromHex(await askHex(url, 160));
  if (readHeader(header)?.hash !== hash) {
    throw new Error(`${host} gave a header that is not that of the block it named.`);
  }
  return { name: headerName(height), url, fetchedAt: now.toISOString(), body: toBase64(header) };
}
