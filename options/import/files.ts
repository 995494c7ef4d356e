import { MAGIC, startsLikeBackup } from '../../src/backup/format.ts';
import type { Piece } from '../../src/credential/examination.ts';
import { isLitter } from '../../src/credential/input/litter.ts';
import { Malformed, refusalFor } from '../../src/credential/malformed.ts';
import { t } from '../../src/i18n/text.ts';
import type { Input } from '../../src/import/save-inputs.ts';

/** What was dropped or pasted: files, the files in folders, or else text. */
export async function filesIn(data: DataTransfer): Promise<File[]> {
  // A DataTransfer empties itself at the first await.
  const items = [...data.items]
    .filter(({ kind }) => kind === 'file')
    .map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  if (items.length === 0) return [new File([data.getData('text/plain')], t('importPastedText'))];

  const files = await Promise.all(
    items.map(async ({ entry, file }) => (entry?.isDirectory ? filesUnder(entry) : (file ?? []))),
  );
  return files.flat();
}

/** How far the reading has got: a share of all the bytes, and the pieces found in it. */
export interface Reading {
  share: number;
  pieces: number;
}

export async function* inputsOf(
  chosen: File[] | Promise<File[]>,
  reading: Reading,
): AsyncGenerator<Input> {
  const { findEvidence } = await import('../../src/credential/find-evidence.ts');
  const all = await chosen;
  // Systems leave files of their own in folders, but a single file is what the user meant.
  const files = all.length > 1 ? all.filter(({ name }) => !isLitter(name)) : all;
  const total = files.reduce((sum, { size }) => sum + size, 0);
  const at = new Date().toISOString();

  async function* piecesOf(file: File): AsyncGenerator<Piece> {
    try {
      if (startsLikeBackup(new Uint8Array(await file.slice(0, MAGIC.length).arrayBuffer()))) {
        throw new Malformed('not-a-credential', t('importIsBackup'));
      }
      const onRead = (length: number): number => (reading.share += length / total);
      for await (const piece of findEvidence(file, { onRead })) {
        reading.pieces++;
        yield piece;
      }
    } catch (error) {
      yield { refusal: refusalFor(error) };
    }
  }
  for (const file of files)
    yield { pieces: piecesOf(file), capture: { via: 'import', at, label: file.name } };
}

async function filesUnder(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile)
    return [
      await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
    ];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[][] = [];
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (entries.length === 0) return files.flat();
    for (const child of entries) files.push(await filesUnder(child));
  }
}
