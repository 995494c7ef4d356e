// Prints the reason against each oversized input. A test runs it with a small heap.
import { deflateSync } from 'node:zlib';
import { verify } from '../../src/credential/index.ts';
import { png, pngChunk } from './pictures.js';

const MIB = 1024 * 1024;

async function* repeated(start, filler, mebibytes = 80) {
  yield Buffer.from(start);
  const chunk = Buffer.alloc(MIB - (MIB % filler.length), filler);
  for (let count = 0; count < mebibytes; count++) yield chunk;
}

const bomb = deflateSync(Buffer.alloc(100 * MIB), { level: 1 });
const inputs = {
  'a PNG of 80 MiB': repeated(png(), 'a'),
  'an SVG of 80 MiB': repeated('<svg>', '<g/>'),
  'a page of 80 MiB': repeated('<html>', 'a'),
  'a single-file page of 80 MiB': repeated('From: <Saved by Blink>\nboundary="b"\n', 'a'),
  'a code of 80 MiB': repeated('VP1-B', 'A'),
  'a reply of 30 MiB': repeated('{"data":[', '{},', 30),
  'a badge that unpacks to 100 MiB': png({ chunks: [pngChunk('zTXt', 'openbadges\0\0', bomb)] }),
  'pixels that unpack to 100 MiB': png({ chunks: [pngChunk('IDAT', bomb)] }),
  'a picture of four billion pixels': png({ width: 4e9 }),
  'tags that never close': repeated('<html>', '<b>', 60),
  'references without end': repeated('<html><a title="', '&lt;', 60),
  'spans without end': repeated('<html><pre>', 'ab<br>', 60),
};

const reasons = {};
for (const [name, input] of Object.entries(inputs))
  reasons[name] = (await verify(input)).map(({ reason }) => reason).join();
console.log(JSON.stringify(reasons));
