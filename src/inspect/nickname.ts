import { sha256 } from '@noble/hashes/sha2.js';
import { toUtf8 } from '../base/bytes.ts';

// Neither list may change, since people remember these words. None of them praises or blames.
const COLOURS = `amber aqua ash auburn azure beige birch brass brick bronze cedar chalk cherry clay
  cobalt cocoa copper coral cream cyan denim ebony fern flax flint ginger hazel henna indigo ivory
  jade khaki lemon lilac lime linen mango maple mauve mint moss navy ochre olive opal peach pearl
  pewter pine plum quartz ruby russet saffron sand sepia sienna slate tawny teal topaz umber violet
  walnut`.split(/\s+/);
const ANIMALS = `alpaca badger beaver bison bobcat camel condor crane cricket curlew deer dolphin
  egret eland elk falcon ferret finch gazelle gecko gibbon giraffe goose hare heron ibex ibis iguana
  kestrel koala lark lemur llama lynx marmot marten mink moose moth newt ocelot oriole oryx osprey
  otter panda pelican penguin plover puffin quail raven robin salmon seal sparrow stork swan tapir
  tern toucan walrus wombat wren`.split(/\s+/);

/** Tells unnamed signers apart at a glance. It proves nothing: a key can be sought to match it. */
export interface Likeness {
  /** Such as `amber-otter`. */
  nickname: string;
  /** In degrees. */
  hue: number;
  /** Which cells of a five by five picture are filled, as column and row. */
  cells: [number, number][];
}

export function likenessOf(issuer: string): Likeness {
  const [colour = 0, animal = 0, hue = 0, ...rest] = sha256(toUtf8(issuer));
  const cells = rest.slice(0, 15).flatMap((byte, index): Likeness['cells'] => {
    const [column, row] = [index % 3, Math.floor(index / 3)];
    return byte < 128 ? [] : [...new Set([column, 4 - column])].map((x) => [x, row]);
  });
  return {
    nickname: `${COLOURS[colour % COLOURS.length]}-${ANIMALS[animal % ANIMALS.length]}`,
    hue: Math.round((hue / 256) * 360),
    cells,
  };
}
