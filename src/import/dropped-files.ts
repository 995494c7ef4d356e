/** What was dropped or pasted: files, the files in folders, or else text. */
export async function filesIn(data: DataTransfer): Promise<File[] | string> {
  // A DataTransfer empties itself at the first await.
  const items = [...data.items]
    .filter(({ kind }) => kind === 'file')
    .map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  if (items.length === 0) return data.getData('text/plain');

  const files = await Promise.all(
    items.map(async ({ entry, file }) => (entry?.isDirectory ? filesUnder(entry) : (file ?? []))),
  );
  return files.flat();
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
