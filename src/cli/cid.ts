import { createReadStream } from 'node:fs';
import { parseArgs } from 'node:util';
import { computeCids } from '../credential/binding/cids.ts';
import { CID_NAMES } from '../credential/binding/compare.ts';
import { print, UsageError } from './command.ts';

export const help = `Usage: attestation-wallet cid [--json] FILE

Prints the CIDs that a file's bytes go by. With - it reads standard input.

  raw          CIDv1 of the SHA-256 of the whole file
  unixfsV1     UnixFS CIDv1 with raw leaves; the same as raw up to 256 KiB
  v0           UnixFS CIDv0, the default of "ipfs add"
  unixfsDagPb  UnixFS CIDv1 with dag-pb leaves
  unixfs1MiB   UnixFS CIDv1 with 1 MiB chunks and 1,024 links (Storacha, Helia)

Options:
  --json       Print one JSON object

Exits with 0, with 1 if the file cannot be read, and with 2 for a wrong call.`;

export async function run(args: string[]): Promise<number> {
  const options = { json: { type: 'boolean' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [path] = positionals;
  if (path === undefined || positionals.length > 1) throw new UsageError('Name one file.');

  const input = path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 1 << 20 });
  const file = await computeCids(input);
  const cids = CID_NAMES.map((name) => [name, file[name]] as const);
  const lines = cids.map(([name, cid]) => name.padEnd(13) + cid);
  await print(values.json ? JSON.stringify(Object.fromEntries(cids)) : lines.join('\n'));
  return 0;
}
