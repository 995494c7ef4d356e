import * as dagCbor from '@ipld/dag-cbor';
import { type Bytes, toUtf8 } from '../../src/base/bytes.ts';
import { CodedError, hasCode } from '../../src/base/errors.ts';
import type { VerifyOptions } from '../../src/credential/examination.ts';
import { examine } from '../../src/credential/examine.ts';
import {
  asCredential,
  asFile,
  asRecord,
  extensionOf,
  type ExportOptions,
} from '../../src/credential/export.ts';
import { cannotDerive } from '../../src/credential/formats/cannot-derive.ts';
import { hasRoundedNumber } from '../../src/credential/input/json.ts';
import { readPiece } from '../../src/credential/input/piece.ts';
import { LIMITS } from '../../src/credential/limits.ts';
import { signedOnly } from '../../src/credential/signed-only.ts';
import type { HeldInFull } from '../../src/wallet/model.ts';

/** `credential` is for one; given several, it is an array. */
export const DATA_FORMS = ['credential', 'array', 'presentation', 'records', 'original'] as const;
export type DataForm = (typeof DATA_FORMS)[number];

export type Exportable = Pick<HeldInFull, 'copies' | 'answers'>;
export type Pages<T> = AsyncIterable<T[]> | Iterable<T[]>;
export type Choices = Omit<ExportOptions, 'answers'> & {
  /** What the wallet verifies with, by which a presentation tells what nobody signed. */
  verifyWith?: VerifyOptions;
};

export interface Exported {
  /** Never from the wallet's contents: the browser keeps the names of downloads. */
  name: string;
  file: Blob;
  /** Credentials that this form cannot hold as they are. */
  leftOut: number;
  /** Those of them that are originals, from which no copy for a presentation can be derived. */
  underivable?: number;
}

type Writer = (held: Exportable) => Promise<Bytes | undefined> | Bytes | undefined;

const JSON_TYPE = 'application/json';
const CBOR_ARRAY = 0x80;
/** Indenting a larger credential could take it past the size that can be read back. */
const MAX_INDENTED_BYTES = 64 * 1024;
const PRESENTATION_HEAD = `{
"@context": ["https://www.w3.org/ns/credentials/v2"],
"type": ["VerifiablePresentation"],
"verifiableCredential": `;

export async function exportAs(
  form: DataForm,
  pages: Pages<Exportable>,
  choices: Choices = {},
): Promise<Exported> {
  if (form === 'original') return originals(pages);
  if (form === 'records') {
    const { parts, count, leftOut } = await writeEach(pages, ({ copies }) => recordOf(copies));
    const [name, head] = count === 1 ? ['record', []] : ['records', [arrayHead(count)]];
    const file = new Blob([...head, ...parts], { type: 'application/vnd.ipld.dag-cbor' });
    return { name: `${name}.cbor`, file, leftOut };
  }

  const write: Writer = (held) => jsonOf(held, choices, form === 'presentation');
  const { parts, count, ...missing } = await writeEach(pages, write, ',\n');
  const list = ['[\n', ...parts, '\n]'];
  const [name, content] =
    form === 'presentation'
      ? ['presentation', [PRESENTATION_HEAD, ...list, '\n}']]
      : form === 'credential' && count === 1
        ? ['credential', parts]
        : ['credentials', list];
  return {
    name: `${name}.json`,
    file: new Blob([...content, '\n'], { type: JSON_TYPE }),
    ...missing,
  };
}

/** A Blob to a page, which the browser may keep on disk, so an export need not fit in memory. */
async function writeEach(
  pages: Pages<Exportable>,
  write: Writer,
  separator = '',
): Promise<{ parts: Blob[]; count: number; leftOut: number; underivable: number }> {
  const parts: Blob[] = [];
  let [count, leftOut, underivable] = [0, 0, 0];
  let refusal: unknown;
  async function attempt(held: Exportable): Promise<Bytes | undefined> {
    try {
      return await write(held);
    } catch (error) {
      if (!hasCode(error, 'not-presentable')) throw error;
      refusal ??= error;
      underivable++;
      return undefined;
    }
  }
  for await (const page of pages) {
    const written = (await Promise.all(page.map(attempt))).filter((bytes) => bytes !== undefined);
    const fitting = written.filter(({ length }) => length <= LIMITS.credentialBytes);
    leftOut += page.length - fitting.length;
    parts.push(new Blob(fitting.flatMap((bytes) => (count++ > 0 ? [separator, bytes] : [bytes]))));
  }
  if (count > 0) return { parts, count, leftOut, underivable };
  if (leftOut === 0) throw nothingToExport();
  throw leftOut === underivable ? refusal : noneFits();
}

async function jsonOf(
  { copies: [best], answers }: Exportable,
  choices: Choices,
  isPresented: boolean,
): Promise<Bytes | undefined> {
  if (!best) return undefined;
  const indent = best.length <= MAX_INDENTED_BYTES ? 2 : 0;
  const whole = ifItFits(() => asCredential(best, { ...choices, answers }));
  if (!whole) return undefined;
  const piece = readPiece(best);
  // Writing such a number afresh would round it, and could turn an altered credential valid.
  const asWritten = piece.syntax === 'json' && hasRoundedNumber(piece.text) && piece.text;
  if (!isPresented) return toUtf8(asWritten || JSON.stringify(whole, null, indent));

  const options = { ...choices.verifyWith, answers };
  if (!asWritten)
    return toUtf8(JSON.stringify((await signedOnly(whole, options)).credential, null, indent));
  if ((await examine(best, options)).details.isSelective)
    throw cannotDerive('It holds a number that a copy would round.');
  return toUtf8(asWritten);
}

function recordOf([best]: Uint8Array[]): Bytes | undefined {
  return best && ifItFits(() => asRecord(best) as Bytes);
}

function ifItFits<Form>(write: () => Form): Form | undefined {
  try {
    return write();
  } catch (error) {
    if (hasCode(error, 'no-record-form') || hasCode(error, 'no-credential-form')) return undefined;
    throw error;
  }
}

/** An array's head is its length, as CBOR writes an integer, under another major type. */
function arrayHead(length: number): Bytes {
  return Uint8Array.from(dagCbor.encode(length), (byte, at) => (at ? byte : byte | CBOR_ARRAY));
}

/** Every copy as its own file: alone if there is one, and otherwise in a ZIP. */
async function originals(pages: Pages<Exportable>): Promise<Exported> {
  const { BlobWriter, Uint8ArrayReader, ZipWriter } =
    await import('@zip.js/zip.js/lib/zip-core-custom.js');
  const zip = new ZipWriter(new BlobWriter('application/zip'), { level: 0, useWebWorkers: false });
  let only: Exported | undefined;
  let [number, files] = [0, 0];
  for await (const page of pages) {
    for (const { copies, answers } of page) {
      number++;
      for (const [index, held] of copies.entries()) {
        const bytes = asFile(held, answers);
        const extension = extensionOf(bytes);
        const copy = index > 0 ? `-copy-${index + 1}` : '';
        await zip.add(`credential-${number}${copy}.${extension}`, new Uint8ArrayReader(bytes));
        if (files++ > 0) continue;
        const file = new Blob([bytes as Bytes], { type: 'application/octet-stream' });
        only = { name: `original.${extension}`, file, leftOut: 0 };
      }
    }
  }
  if (!only) throw nothingToExport();
  return files === 1 ? only : { name: 'originals.zip', file: await zip.close(), leftOut: 0 };
}

export function nothingToExport(): CodedError {
  return new CodedError(
    'nothing-to-export',
    'The wallet no longer holds any of these credentials.',
  );
}

function noneFits(): CodedError {
  const message = 'This form cannot hold any of these credentials; export the original bytes.';
  return new CodedError('none-fits', message);
}
