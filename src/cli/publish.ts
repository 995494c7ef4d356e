import { existsSync } from 'node:fs';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { ALL_RECORDS_PATH, INDEX_PATH, publishedFiles } from '../attest/publish/files.ts';
import { textOf } from '../attest/publish/pages.ts';
import { type Candidate, planPublication, type Publication } from '../attest/publish/plan.ts';
import { CodedError } from '../base/errors.ts';
import { print, safe, UsageError, warn } from './command.ts';
import { piecesAt } from './verify/inputs.ts';

export const help = `Usage: attestation-wallet publish --out FOLDER [OPTION]... INPUT...

Writes the Authenticated Attributes credentials in each INPUT as static files that
answer as Starling's server does, with a web page for each attested file. It lists
what becomes public, and uploads nothing. What FOLDER has published before stays.

Options:
  --out FOLDER  Where to write
  --dry-run     Only list what would become public
  --sealed      Publish sealed values too, still encrypted
  --opened      Publish once-sealed values that an INPUT holds in clear, in clear

Exit status: 0 if all but the confidential values are published, 1 if anything
else is left out or nothing is left, 2 for a wrong call.`;

const FLAGS = {
  out: { type: 'string' },
  'dry-run': { type: 'boolean', default: false },
  sealed: { type: 'boolean', default: false },
  opened: { type: 'boolean', default: false },
} as const;

const CONFIDENTIAL = ['sealed', 'opened'] as const;

type Placed = Candidate & { place: string };

export async function run(args: string[]): Promise<number> {
  const { values, positionals: inputs } = parseArgs({
    args,
    options: FLAGS,
    allowPositionals: true,
  });
  const { out } = values;
  if (!out) throw new UsageError('Name the folder to write with --out.');
  if (inputs.length === 0)
    throw new UsageError('Name a file of credentials, or "-" for standard input.');

  let exitCode = 0;
  const allow = CONFIDENTIAL.filter((state) => values[state]);
  const candidates = await publishedBefore(out);
  for (const input of inputs) {
    for await (const piece of piecesAt(input)) {
      const place = [input, piece.place].filter(Boolean).join(', ');
      if ('bytes' in piece) {
        candidates.push({ bytes: piece.bytes, allow, place });
      } else {
        warn(`${place}: Left out. ${piece.refusal.message}`);
        exitCode = 1;
      }
    }
  }

  const publication = await planPublication(candidates);
  for (const { index, reason, message } of publication.leftOut) {
    const isConfidential = reason === 'sealed' || reason === 'opened';
    const advice = isConfidential ? ` Add --${reason} to publish it.` : '';
    warn(`${candidates[index]?.place}: Left out. ${message}${advice}`);
    if (!isConfidential) exitCode = 1;
  }
  if (publication.files.length === 0)
    throw new CodedError('nothing', 'There is nothing to publish.');
  if (!values['dry-run']) await write(publication, out);
  for (const line of describe(publication)) await print(safe(line));
  await print(values['dry-run'] ? 'Nothing was written.' : safe(`Written to ${out}.`));
  return exitCode;
}

/** Without these, the folder would keep files that its lists and pages do not name. */
async function publishedBefore(folder: string): Promise<Placed[]> {
  const place = join(folder, ALL_RECORDS_PATH);
  const refuse = (fault: string): Error =>
    new CodedError('folder-in-use', `${fault} Name a new folder.`);
  if (!existsSync(place)) {
    const own = [INDEX_PATH, '_headers'].find((name) => existsSync(join(folder, name)));
    if (own) throw refuse(`${join(folder, own)} would be replaced.`);
    return [];
  }
  const earlier: Placed[] = [];
  for await (const piece of piecesAt(place)) {
    if ('refusal' in piece) throw refuse(`${place} cannot be read, so its records would be lost.`);
    earlier.push({ bytes: piece.bytes, allow: [...CONFIDENTIAL], place });
  }
  return earlier;
}

/** Each file appears whole or not at all, since a server may be reading the folder. */
async function write(publication: Publication, folder: string): Promise<void> {
  for (const { path, bytes } of publishedFiles(publication)) {
    const target = join(folder, path);
    await mkdir(dirname(target), { recursive: true });
    await writeFile(`${target}.part`, bytes);
    await rename(`${target}.part`, target);
  }
}

function* describe({ files }: Publication): Generator<string> {
  for (const { cid, name = '', attestations } of files) {
    yield `${cid}  ${name}`.trim();
    for (const { attribute, value, encryption, hasTimestamp, servedAs } of attestations) {
      const notes = [
        encryption,
        hasTimestamp && 'with a timestamp proof',
        servedAs === undefined && 'replaced, so only on the page and in /v1/atts',
        servedAs !== undefined && servedAs !== attribute && `served as "${servedAs}"`,
      ].filter(Boolean);
      const said = value === undefined ? attribute : `${attribute}: ${textOf(value)}`;
      yield `  ${said}${notes.length > 0 ? `  (${notes.join('; ')})` : ''}`;
    }
  }
  const issuers = files.flatMap(({ attestations }) => attestations.map(({ issuer }) => issuer));
  for (const issuer of new Set(issuers)) yield `Signer: ${issuer}`;
}
