/** The text of a language map that suits a reader of these languages, the favourite first. */
export function inLanguage(
  texts: Record<string, string> | undefined,
  languages: readonly string[],
): string | undefined {
  const entries = Object.entries(texts ?? {}).map(([tag, text]) => ({
    tag: tag.toLowerCase(),
    text,
  }));
  const primary = (tag: string): string | undefined => tag.split('-')[0];
  for (const wanted of [...languages.map((tag) => tag.toLowerCase()), '']) {
    const found =
      entries.find(({ tag }) => tag === wanted) ??
      entries.find(({ tag }) => primary(tag) === primary(wanted));
    if (found) return found.text;
  }
  return entries[0]?.text;
}
