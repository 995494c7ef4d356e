import { CodedError } from '../base/errors.ts';
import type { JsonObject } from '../base/json.ts';
import type { Answer } from './examination.ts';
import type { ExportOptions } from './formats/format.ts';
import { recognise } from './formats/index.ts';

export type { ExportOptions };

/**
 * The JSON that stands for a piece in an array or a presentation. Throws `no-credential-form` if
 * its format has none, and `Malformed` if it is malformed.
 */
export function asCredential(bytes: Uint8Array, options: ExportOptions = {}): JsonObject {
  const { format, evidence } = recognise(bytes);
  if (format.asCredential) return format.asCredential(evidence, options);
  throw new CodedError('no-credential-form', 'This evidence cannot be written as a credential.');
}

/** The piece as a DAG-CBOR record. Throws `no-record-form` for what a record cannot say. */
export function asRecord(bytes: Uint8Array): Uint8Array {
  const { format, evidence } = recognise(bytes);
  if (format.asRecord) return format.asRecord(evidence);
  throw new CodedError(
    'no-record-form',
    'Only Authenticated Attributes credentials can be records.',
  );
}

/** The piece as a file: as it came, but for what an online check has added to a timestamp proof. */
export function asFile(bytes: Uint8Array, answers: Answer[] = []): Uint8Array {
  const { format, evidence } = recognise(bytes);
  return format.completed?.(evidence, answers) ?? bytes;
}

/** The extension for a file that holds the piece as it is. */
export function extensionOf(bytes: Uint8Array): string {
  const { format, evidence } = recognise(bytes);
  return format.extensionOf(evidence);
}

/** What the reader of an exported piece needs beside it. Nothing if it stands alone. */
export function exportNoteOf(bytes: Uint8Array): string | undefined {
  return recognise(bytes).format.exportNote;
}
