import { sha256 } from '@noble/hashes/sha2.js';
import {
  Uint8ArrayReader,
  Uint8ArrayWriter,
  ZipWriter,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import { type Bytes, toHex, toUtf8 } from '../base/bytes.ts';

interface CapturedPage {
  url: string;
  title: string;
  html: string;
  /** ISO 8601, in UTC. */
  time: string;
}

/** An unsigned WACZ 1.1.1 of one page. Its random ids make every call's file a new one. */
export async function archivePage(page: CapturedPage): Promise<Bytes> {
  const warc = responseRecord(page);
  const resources = {
    'archive/data.warc': warc,
    'indexes/index.cdx': indexLine(page, toUtf8(warc).length),
    'pages/pages.jsonl': pageList(page),
  };
  const manifest = JSON.stringify({
    profile: 'data-package',
    wacz_version: '1.1.1',
    software: 'Attestation Wallet demo',
    resources: Object.entries(resources).map(([path, text]) => ({
      name: path.split('/').at(-1),
      path,
      hash: hashOf(text),
      bytes: toUtf8(text).length,
    })),
  });
  return zip({
    ...resources,
    'datapackage.json': manifest,
    'datapackage-digest.json': JSON.stringify({ path: 'datapackage.json', hash: hashOf(manifest) }),
  });
}

function responseRecord({ url, html, time }: CapturedPage): string {
  const response = withHeaders(html, ['HTTP/1.1 200 OK', 'Content-Type: text/html; charset=utf-8']);
  const record = withHeaders(response, [
    'WARC/1.1',
    'WARC-Type: response',
    `WARC-Record-ID: <urn:uuid:${crypto.randomUUID()}>`,
    `WARC-Target-URI: ${url}`,
    `WARC-Date: ${time}`,
    `WARC-Payload-Digest: ${hashOf(html)}`,
    'Content-Type: application/http; msgtype=response',
  ]);
  return `${record}\r\n\r\n`;
}

function withHeaders(body: string, headers: string[]): string {
  return [...headers, `Content-Length: ${toUtf8(body).length}`, '', body].join('\r\n');
}

/** CDXJ: the address with its host reversed, the time as digits, and where the record lies. */
function indexLine({ url, time }: CapturedPage, length: number): string {
  const { hostname, pathname } = new URL(url);
  const key = `${hostname.split('.').reverse().join(',')})${pathname}`;
  const place = { url, mime: 'text/html', status: 200, offset: 0, length, filename: 'data.warc' };
  return `${key} ${time.replace(/\D/g, '').slice(0, 14)} ${JSON.stringify(place)}\n`;
}

function pageList({ url, title, time }: CapturedPage): string {
  const lines = [
    { format: 'json-pages-1.0', id: 'pages', title: 'All Pages' },
    { id: crypto.randomUUID(), url, ts: time, title },
  ];
  return lines.map((line) => `${JSON.stringify(line)}\n`).join('');
}

function hashOf(text: string): string {
  return `sha256:${toHex(sha256(toUtf8(text)))}`;
}

async function zip(texts: Record<string, string>): Promise<Bytes> {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { level: 0, useWebWorkers: false });
  for (const [path, text] of Object.entries(texts)) {
    await writer.add(path, new Uint8ArrayReader(toUtf8(text)));
  }
  return writer.close();
}
