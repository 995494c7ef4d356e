/** What operating systems leave in folders and ZIP files unasked. */
export function isLitter(path: string): boolean {
  return /(?:^|[/\\])(?:__MACOSX[/\\]|\._|\.DS_Store$|\.git(?:$|[/\\])|Thumbs\.db$|desktop\.ini$)/i.test(
    path,
  );
}
