// OpenTimestamps proofs, and stand-ins for a calendar and an Esplora service.
import { attest, fileCid, makeSigner, sha256 } from './attest.js';
import { serve } from './server.js';

const hex = (text) => Buffer.from(text, 'hex');
const concat = (...parts) => new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part))));

const MAGIC = hex('004f70656e54696d657374616d7073000050726f6f6600bf89e2e884e89294');
const SHA256 = [0x08];
const NONCE = 'sixteen byte pad';
const SIBLING = sha256('the rest of the block');

function varint(number) {
  return number < 128 ? [number] : [(number & 127) | 128, ...varint(number >>> 7)];
}
const sized = (bytes) => concat(varint(bytes.length), bytes);

export const append = (bytes) => concat([0xf0], sized(Buffer.from(bytes)));
export const pendingAt = (url) => concat(hex('0083dfe30d2ef90c8e'), sized(sized(Buffer.from(url))));
export const inBlock = (height) => concat(hex('000588960d73d71901'), sized(varint(height)));

/** A proof file: the digest, then operations and attestations as they are given. */
export const proofOf = (digest, ...steps) => concat(MAGIC, [1], SHA256, digest, ...steps);

/** For `attest`'s `stamp` option: a proof that waits at this calendar. */
export const stampAt = (calendar) => (digest) =>
  proofOf(digest, append(NONCE), SHA256, pendingAt(calendar));

export const HEIGHT = 59_000;
export const EXISTED_BY = '2010-06-01T14:00:00.000Z';
const UPGRADE = concat(append(SIBLING), SHA256, inBlock(HEIGHT));

/**
 * The one attestation that HEADER confirms. The wallet demands real work of a header, so this one
 * was mined, at Bitcoin's lowest difficulty. That is the floor only until 2010, hence the dates.
 * With `complete`, the proof reaches the block without the calendar's help.
 */
export function attestMined(calendar, { complete = false } = {}) {
  return attest(makeSigner('timestamped'), {
    subject: fileCid('timestamped'),
    attribute: 'name',
    value: 'Harbour at dawn',
    time: '2010-06-01T12:00:00.000Z',
    stamp: complete
      ? (digest) => proofOf(digest, append(NONCE), SHA256, UPGRADE)
      : stampAt(calendar),
  });
}

/** A file with the hash that HEADER confirms: the text that the mined attestation's proof stamps. */
export function minedFile() {
  return Buffer.from(attestMined('https://calendar.example').recordFields.timestamp.ots.msg);
}

export const HEADER =
  '010000000000000000000000000000000000000000000000000000000000000000000000549332d7017f5893635c7c20741a7ae9aefb33907bcf87ef2f60e42d1fff22656012054cffff001d23cfaf86';

const hashOf = (header) =>
  Buffer.from(sha256(sha256(hex(header))))
    .reverse()
    .toString('hex');

/**
 * Starts both services. `options` is for the verifier. Set `state` at any time:
 * `pending`, `complete`, `wrong-header` (the header does not have the block's hash), `weak-header`
 * (it states an easy target), `calendar-down` or `explorer-down`.
 */
export async function serveTimestamps(state = 'complete') {
  const down = { status: 503, body: 'Down' };
  const header = () => (services.state === 'weak-header' ? weakened(HEADER) : HEADER);
  const calendar = await serve({
    '/timestamp/*'() {
      if (services.state === 'calendar-down') return down;
      return services.state === 'pending' ? { status: 404, body: 'Pending' } : UPGRADE;
    },
  });
  const explorer = await serve({
    '/block-height/*': () => (services.state === 'explorer-down' ? down : hashOf(header())),
    '/block/*': () => (services.state === 'wrong-header' ? `ff${HEADER.slice(2)}` : header()),
  });
  const services = {
    state,
    calendar,
    explorer,
    options: { fetch, calendars: [calendar.origin], blockExplorer: explorer.origin },
    close: () => Promise.all([calendar.close(), explorer.close()]),
  };
  return services;
}

/** The same block under a target that every second hash meets. */
function weakened(header) {
  for (let nonce = 0; ; nonce++) {
    const candidate = `${header.slice(0, 144)}ffff7f20${nonce.toString(16).padStart(8, '0')}`;
    if (hashOf(candidate) < '7f') return candidate;
  }
}
