import { fileNameOf } from '../../base/file-name.ts';
import { fileCid } from '../find/cids.ts';
import type { PageFile } from '../findings.ts';
import { parseReplayAddress, timeOf } from '../replay-address.ts';
import type { Archive, Sighting } from './archive.ts';
import { cidAt } from './ipfs.ts';

const ARCHIVE_NAME = /\.(?:wacz|warc|warc\.gz)$/i;
const REPLAY_PREFIX = /\/w\/[^/]+\/(?::\w+\/)?$/;

/** Webrecorder's player: an embed, the app frame inside it, and the replay frame inside that. */
export const replayWebPage: Archive = {
  atAddress({ href }) {
    const replay = parseReplayAddress(href);
    if (!replay || !REPLAY_PREFIX.test(replay.prefix)) return undefined;
    return { replays: true, archived: { ...replay.original, archive: sourceOfAppFrame() } };
  },
  elements: {
    // Its `config` can hold authorization headers, and is never read.
    'replay-web-page': (embed) => playerOf((name) => embed.getAttribute(name), embed.baseURI),
    'replay-app-main': () => playerAt(new URL(location.href)),
  },
  fileAt: (url) => (ARCHIVE_NAME.test(url.pathname) ? archiveFile(url) : undefined),
};

/** A player that takes `source`, `url` and `ts` from its query or its fragment. */
export function playerAt({ href, searchParams, hash }: URL): Sighting {
  const fragment = new URLSearchParams(hash.slice(1));
  return playerOf((name) => searchParams.get(name) || fragment.get(name), href);
}

export function archiveFile(url: URL): PageFile {
  const name = fileNameOf(url);
  // Browsertrix gives the player a list of files in place of one.
  if (name.endsWith('.json')) return { name, listing: url.href, cids: [] };
  const cid = cidAt(url) ?? fileCid(name.replace(ARCHIVE_NAME, ''));
  return { name: name || undefined, url: url.href, cids: cid ? [cid] : [] };
}

function playerOf(setting: (name: string) => string | null, base: string): Sighting {
  const source = setting('source');
  const archive = source ? URL.parse(source, base) : null;
  const url = setting('url');
  return {
    replays: true,
    files: archive ? [archiveFile(archive)] : [],
    shows: url ? { url, time: timeOf(setting('ts')) } : undefined,
  };
}

function sourceOfAppFrame(): string | undefined {
  for (let frame = window.frameElement; frame;) {
    const { URL: address, defaultView } = frame.ownerDocument;
    const [file] = parseReplayAddress(address) ? [] : (playerAt(new URL(address)).files ?? []);
    if (file) return file.url ?? file.listing;
    frame = defaultView?.frameElement ?? null;
  }
  return undefined;
}
