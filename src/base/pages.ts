/** Reads a listing to its end, a page's items at a time. Throws once `signal` is aborted. */
export async function* pagesOf<Item>(
  read: (after?: string) => Promise<{ items: Item[]; next?: string }>,
  signal?: AbortSignal,
): AsyncGenerator<Item[], void, undefined> {
  let after: string | undefined;
  do {
    const { items, next } = await read(after);
    signal?.throwIfAborted();
    yield items;
    after = next;
  } while (after !== undefined);
}

export async function itemsOf<Item>(...paging: Parameters<typeof pagesOf<Item>>): Promise<Item[]> {
  const pages: Item[][] = [];
  for await (const items of pagesOf(...paging)) pages.push(items);
  return pages.flat();
}
