/** The last part of a web address's path, decoded where it can be. Empty for other addresses. */
export function fileNameOf({ protocol, pathname }: URL): string {
  if (!/^(?:https?|ipfs):$/.test(protocol)) return '';
  const segment = pathname.slice(pathname.lastIndexOf('/') + 1);
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
