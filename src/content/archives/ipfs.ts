import { fileCid } from '../find/cids.ts';
import type { Archive } from './archive.ts';

/** Each form ends at the CID: with a path after it, the CID names a directory. */
const NAMED = /^(?:ipfs:\/\/|urn:cid:)(\w+)\/?(?:[?#]|$)/i;
const GATEWAY_PATH = /\/ipfs\/(\w+)\/?$/;
const GATEWAY_HOST = /^(\w+)\.ipfs\./;

export const ipfs: Archive = {
  fileAt(url) {
    const cid = cidAt(url);
    if (!cid) return undefined;
    const name = url.searchParams.get('filename') ?? undefined;
    return { name, url: url.protocol.startsWith('http') ? url.href : undefined, cids: [cid] };
  },
};

export function cidAt({ href, hostname, pathname }: URL): string | undefined {
  const inHost = pathname === '/' ? GATEWAY_HOST.exec(hostname) : null;
  return fileCid((NAMED.exec(href) ?? GATEWAY_PATH.exec(pathname) ?? inHost)?.[1]);
}
