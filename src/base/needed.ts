/** Each trial verifies a credential, and whoever planted the items chose how many there are. */
const MAX_TRIALS = 128;

/**
 * Those of `items` without which `holdsWith` fails, found by halving. It must hold with all of
 * them. Once the trials are spent, whatever is left counts as needed.
 */
export async function neededAmong<Item>(
  items: Item[],
  holdsWith: (kept: Item[]) => Promise<boolean>,
): Promise<Item[]> {
  let trials = 0;
  async function search(part: Item[], rest: Item[]): Promise<Item[]> {
    if (part.length === 0 || ++trials > MAX_TRIALS) return part;
    if (await holdsWith(rest)) return [];
    if (part.length === 1) return part;
    const [left, right] = [part.slice(0, part.length >> 1), part.slice(part.length >> 1)];
    const needed = await search(left, [...right, ...rest]);
    return [...needed, ...(await search(right, [...needed, ...rest]))];
  }
  return search(items, []);
}
