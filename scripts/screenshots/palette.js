import { decode, encode } from 'fast-png';

const MOST_COLOURS = 256;

const split = (colour) => [colour >> 16, (colour >> 8) & 255, colour & 255];
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/** The same PNG with a palette: an interface has few colours, so it looks the same and is smaller. */
export function withPalette(png) {
  const { width, height, channels, data } = decode(png);
  const pixels = new Uint32Array(width * height).map((_, index) => {
    const at = index * channels;
    return (data[at] << 16) | (data[at + 1] << 8) | data[at + 2];
  });
  const counts = new Map();
  for (const colour of pixels) counts.set(colour, (counts.get(colour) ?? 0) + 1);
  const colours = [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a));
  const palette = paletteFor(colours.map(split));
  const places = new Map(colours.map((colour) => [colour, nearest(palette, split(colour))]));
  const indexed = Uint8Array.from(pixels, (colour) => places.get(colour));
  return encode({ width, height, channels: 1, palette, data: indexed }, { zlib: { level: 9 } });
}

/** The commonest half exactly, and then others, as close together as there is room for. */
function paletteFor(commonestFirst) {
  for (let gap = 2; ; gap++) {
    const palette = commonestFirst.slice(0, MOST_COLOURS / 2);
    for (const colour of commonestFirst)
      if (palette.every((taken) => distance(taken, colour) > gap)) palette.push(colour);
    if (palette.length <= MOST_COLOURS) return palette;
  }
}

function nearest(palette, colour) {
  const distances = palette.map((taken) => distance(taken, colour));
  return distances.indexOf(Math.min(...distances));
}
