// Where the lists that confirm signers of Content Credentials are published. No copy ships with the wallet.
import { sha256 } from '@noble/hashes/sha2.js';
import { joinBytes, toHex } from '../base/bytes.ts';
import { download, type Fetch } from '../base/download.ts';
import { CodedError } from '../base/errors.ts';
import {
  certificatesIn,
  isTrustList,
  ownTrustList,
  type TrustList,
} from '../credential/trust-list.ts';

const OFFICIAL = 'https://raw.githubusercontent.com/c2pa-org/conformance-public/main/trust-list';
const INTERIM = 'https://contentcredentials.org/trust';
const MAX_LIST_BYTES = 2 * 1024 * 1024;

type Part = Exclude<keyof TrustList, 'name' | 'kind' | 'date'>;

export interface PublishedList extends Pick<TrustList, 'name' | 'kind'> {
  addresses: Partial<Record<Part, string>>;
}

export const PUBLISHED_LISTS: PublishedList[] = [
  {
    name: 'C2PA Trust List',
    kind: 'official',
    addresses: {
      signerAnchors: `${OFFICIAL}/C2PA-TRUST-LIST.pem`,
      timestampAnchors: `${OFFICIAL}/C2PA-TSA-TRUST-LIST.pem`,
    },
  },
  {
    name: 'Interim Trust List',
    kind: 'interim',
    addresses: {
      signerAnchors: `${INTERIM}/anchors.pem`,
      allowedSigners: `${INTERIM}/allowed.pem`,
      keyUsages: `${INTERIM}/store.cfg`,
    },
  },
];

export function originsOf(lists: PublishedList[]): string[] {
  const addresses = lists.flatMap((list) => Object.values(list.addresses));
  return [...new Set(addresses.map((address) => new URL(address).origin))];
}

/** All of the list or nothing, so that a sign-in page cannot take the place of a sound copy. */
export async function downloadTrustList(
  published: PublishedList,
  { fetch, now }: { fetch: Fetch; now: Date },
): Promise<TrustList> {
  const { name, kind, addresses } = published;
  const list: TrustList = { name, kind, date: now.toISOString() };
  for (const [part, address] of Object.entries(addresses)) {
    const bytes = await download(address, { fetch, maxBytes: MAX_LIST_BYTES });
    list[part as Part] = new TextDecoder().decode(bytes);
  }
  if (isTrustList(list)) return list;
  const hosts = originsOf([published]).map((origin) => new URL(origin).host);
  throw new CodedError(
    'bad-trust-list',
    `${hosts.join(', ')} answered with something other than the ${name}. Try again later.`,
  );
}

/** The user's own list, with an id that is equal for equal certificates. Nothing else in the file is kept. */
export async function trustListInFile(file: File, now: Date): Promise<[string, TrustList]> {
  const text = file.size <= MAX_LIST_BYTES ? await file.text() : '';
  const pem = text.match(/-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g)?.join('\n');
  const list = { ...ownTrustList(file.name, `${pem}\n`), date: now.toISOString() };
  if (pem && isTrustList(list)) return [toHex(sha256(joinBytes(certificatesIn(pem)))), list];
  throw new CodedError(
    'bad-trust-list',
    `${file.name} is not a trust list. Choose a file of certificates in PEM form, of 2 MiB at most.`,
  );
}

export function certificateCount(list: TrustList): number {
  const groups = new Set([list.signerAnchors, list.timestampAnchors, list.allowedSigners]);
  return certificatesIn([...groups].join('\n')).length;
}
