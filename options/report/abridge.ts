import { isMap } from '../../src/base/json.ts';
import type { Value } from '../../src/credential/verdict.ts';

/** Tens of printed pages. A whole GPS track would be thousands, and would stall the tab. */
const MAX_MEMBERS = 1000;
const MAX_CHARACTERS = 100_000;
const MAX_DEPTH = 8;

/** The start of a value, as much as a report can print. */
export function abridge(whole: Value): { value: Value; isWhole: boolean } {
  let [members, characters, isWhole] = [MAX_MEMBERS, MAX_CHARACTERS, true];

  function cutText(text: string): string {
    const kept = text.slice(0, characters);
    characters -= kept.length;
    return kept === text ? text : leftOut(kept);
  }

  function leftOut(kept = ''): string {
    isWhole = false;
    return `${kept}…`;
  }

  function cutList<Item>(items: Item[], cutItem: (item: Item) => Item): Item[] {
    const kept: Item[] = [];
    for (const item of items) {
      if (members-- <= 0 || characters === 0) break;
      kept.push(cutItem(item));
    }
    isWhole &&= kept.length === items.length;
    return kept;
  }

  function cut(value: Value, depth: number): Value {
    if (typeof value === 'string') return cutText(value);
    if (!Array.isArray(value) && !isMap(value)) return value;
    // Emptied, it would read as signed empty.
    if (depth === MAX_DEPTH || members <= 0 || characters === 0) return leftOut();
    if (Array.isArray(value)) return cutList(value, (item) => cut(item, depth + 1));
    return Object.fromEntries(
      cutList(Object.entries(value), ([key, member]): [string, Value] => [
        cutText(key),
        cut(member, depth + 1),
      ]),
    );
  }

  return { value: cut(whole, 0), isWhole };
}
