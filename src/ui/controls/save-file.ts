/** Long enough for the user to answer a "Save as" dialog. */
const URL_LIFETIME_MS = 10 * 60_000;

/** Offers a download. The browser remembers its name, so keep wallet data out of that. */
export function saveFile(name: string, content: Blob): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), URL_LIFETIME_MS);
}
