// Files with Content Credentials, signed under a root that is made for the test.
import { sign } from 'node:crypto';
import { encode as encodePng } from 'fast-png';
import jpeg from 'jpeg-js';
import { ownTrustList } from '../../src/credential/trust-list.ts';
import { signSample } from '../../src/demo/content-credentials.ts';
import { certify, extension, KEY_USAGE, pem, PURPOSES } from './pki.js';

const SOURCE_TYPES = 'http://cv.iptc.org/newscodes/digitalsourcetype/';
const LASTING = { from: '2024-01-01', until: '2124-01-01' };
/** The SDK asks that a signer's certificate have this extension, whatever it holds. */
const AUTHORITY_KEY_ID = extension('2.5.29.35', Buffer.from('3003800101', 'hex'));

/** A signer, with `trustLists` that confirm it. `change` alters its certificate. */
export function c2paSigner(change = {}) {
  const authority = { isAuthority: true, keyUsage: KEY_USAGE.certificates, ...LASTING };
  const root = certify({ name: 'Test Root', ...authority });
  const subject = { name: 'Test Camera', keyUsage: KEY_USAGE.data, purposes: [PURPOSES.email] };
  const leaf = certify({ ...subject, ...LASTING, extensions: [AUTHORITY_KEY_ID], ...change }, root);
  return {
    sign: (message) =>
      sign('sha256', message, { key: leaf.keys.privateKey, dsaEncoding: 'ieee-p1363' }),
    chain: [new Uint8Array(leaf.bytes)],
    rootPem: pem([root]),
    leafPem: pem([leaf]),
    trustLists: [ownTrustList('Test list', pem([root]))],
  };
}

export function box(type, ...parts) {
  const bytes = Buffer.concat([
    Buffer.alloc(4),
    Buffer.from(type),
    ...parts.map((part) => Buffer.from(part)),
  ]);
  bytes.writeUInt32BE(bytes.length);
  return bytes;
}

/** Only the outer boxes are real: nothing here plays or draws it. */
export const bmff = (brand, content = Buffer.alloc(300, 7)) =>
  Buffer.concat([box('ftyp', brand, Buffer.alloc(4), brand), box('mdat', content)]);

function riff(form, type, content) {
  const size = (length) => Buffer.from(Uint32Array.of(length).buffer);
  const parts = ['RIFF', size(content.length + 12), form, type, size(content.length), content];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

const pixels = { width: 16, height: 16, data: new Uint8Array(1024).map((_, at) => at * 37) };

/** Small files by media type. */
export const MEDIA = {
  'image/jpeg': jpeg.encode(pixels, 90).data,
  'image/png': encodePng(pixels),
  'image/gif': Buffer.from('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64'),
  'image/webp': riff('WEBP', 'VP8L', Buffer.from('2f00000000071011fd0f4444ff030000', 'hex')),
  'image/avif': bmff('avif'),
  'image/heic': bmff('heic'),
  'image/svg+xml': Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"><rect/></svg>    '),
  'video/mp4': bmff('mp42'),
  'audio/mpeg': Buffer.concat([
    Buffer.from('49443304000000000000fffb9000', 'hex'),
    Buffer.alloc(413),
  ]),
};

/** Gives `{file, store}`. `source` is how it was made, unless it has a parent among its ingredients. */
export function signedFile(signer, options = {}) {
  const { type = 'image/jpeg', title = 'Harbour at dawn', source = 'digitalCapture' } = options;
  const isEdit = options.ingredients?.some(({ relationship }) => relationship === 'parentOf');
  const action = isEdit
    ? { action: 'c2pa.cropped' }
    : { action: 'c2pa.created', digitalSourceType: SOURCE_TYPES + source };
  const manifest = {
    title,
    claim_generator_info: [{ name: 'Test App', version: '1.0' }],
    assertions: [{ label: 'c2pa.actions', data: { actions: [action] } }],
    ...options.manifest,
  };
  return signSample({ bytes: MEDIA[type], ...options, type, manifest }, signer);
}

/** A copy with one bit changed: in the first byte of this text, or at this place from the end. */
export function altered(bytes, where = -4) {
  const copy = Buffer.from(bytes);
  const at = typeof where === 'number' ? copy.length + where : copy.indexOf(where);
  if (at < 0) throw new Error('There is no such place.');
  copy[at] ^= 1;
  return copy;
}
