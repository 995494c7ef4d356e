// Picks, from the sketches of all a file's credentials, the few that its page opens with.
import { append, compareAttributes, WELL_KNOWN_ATTRIBUTES } from './attributes.ts';
import { type Brief, type BriefAttribute, FIRST_CARDS } from './brief.ts';
import { type Differences, shorten } from './digest.ts';
import type { Sketch } from './sketch.ts';
import { counts, type Standing, STANDINGS, type Trust } from './standing.ts';

const FIRST_ATTRIBUTES = 20;
/** As many as a summary names. */
const FEW = 3;
const FIRST_VOICES = 4;

export interface Sketched {
  id: string;
  sketch: Sketch;
}

interface Ranked extends Sketched {
  standing: Standing;
}

type Choice = Pick<Brief, 'attributes'> & { ids: string[] };

export function chooseBrief(all: Sketched[], differences: Differences, trust: Trust): Choice {
  const ranked = all.map(({ id, sketch }): Ranked => {
    const { signer } = sketch;
    const standing = signer === undefined ? 'unverified' : (trust.get(signer)?.trust ?? 'unknown');
    return { id, sketch, standing };
  });
  const chosen = chooseAttributes(ranked, differences);
  const versions = new Map<string, Ranked[]>();
  for (const one of ranked) {
    for (const key of one.sketch.attributes) if (chosen.has(key)) append(versions, key, one);
  }
  const attributes = Array.from(versions, ([key, own]) => briefOn(key, own, differences));
  const others = [
    ...datingWitnesses(ranked),
    ...carried(ranked),
    ...first(ranked, FIRST_CARDS, newestFirst),
  ];
  const ids = [...attributes.flatMap(({ ids }) => ids), ...others.map(({ id }) => id)];
  return { attributes, ids: [...new Set(ids)] };
}

/** Trusted signers' come first, so that a stranger cannot push them out of sight. */
function chooseAttributes(all: Ranked[], { disputed, corrected }: Differences): Set<string> {
  const weights = new Map<string, number>();
  for (const { sketch, standing } of all) {
    const weight = STANDINGS.indexOf(standing);
    for (const key of sketch.attributes)
      if (weight < (weights.get(key) ?? Infinity)) weights.set(key, weight);
  }
  const weightOf = (key: string): number => weights.get(key) ?? 0;
  // A short name is kept whole, between quotes.
  const byName = (a: string, b: string): number =>
    compareAttributes(a.slice(1, -1), b.slice(1, -1));
  const keys = [...weights.keys()];
  const uncounted = keys.filter((key) => weightOf(key) > STANDINGS.indexOf('unknown'));
  return new Set([
    ...WELL_KNOWN_ATTRIBUTES.map(shorten),
    ...first(keys, FIRST_ATTRIBUTES, (a, b) => weightOf(a) - weightOf(b) || byName(a, b)),
    ...first(disputed.keys(), FIRST_ATTRIBUTES, byName),
    ...first(corrected, FEW, byName),
    ...first(uncounted, FEW, byName),
  ]);
}

function briefOn(key: string, versions: Ranked[], differences: Differences): BriefAttribute {
  const counted = versions.filter(({ standing }) => counts(standing));
  const lastSpoke = new Map<string | undefined, number>();
  for (const { sketch } of counted)
    lastSpoke.set(sketch.signer, Math.max(sketch.time, lastSpoke.get(sketch.signer) ?? -Infinity));
  const latest = counted.filter(({ sketch }) => sketch.time === lastSpoke.get(sketch.signer));
  // However many agree, two signers that differ are heard.
  const rivals = differences.disputed.get(key) ?? [];
  const voices = [latest, ...rivals.map((rival) => latest.filter(isBy(rival)))].flatMap((some) =>
    first(some, FIRST_VOICES, weightiestFirst),
  );
  const heard = voices.length > 0 ? voices : first(versions, 1, weightiestFirst);
  return {
    key,
    ids: [...new Set(heard.map(({ id }) => id))],
    isDisputed: rivals.length > 0,
    isCorrected: differences.corrected.has(key),
    inAll: { versions: versions.length, uncounted: versions.length - counted.length },
  };
}

/** Those from which a summary takes its times. */
function datingWitnesses(all: Ranked[]): Ranked[] {
  const counted = all.filter(({ standing }) => counts(standing));
  const trusted = counted.filter(({ standing }) => standing === 'trusted');
  const stamps = [...counted, ...all.filter(({ sketch }) => sketch.isProof)];
  const earliest = (among: Ranked[], member: 'time' | 'existedBy' | 'stampedAt'): Ranked[] => {
    const timeOf = ({ sketch }: Ranked): number => sketch[member] ?? Number.MIN_SAFE_INTEGER;
    const dated = among.filter((one) => timeOf(one) > Number.MIN_SAFE_INTEGER);
    return first(dated, 1, (a, b) => timeOf(a) - timeOf(b));
  };
  return [
    // Even undated, it keeps a stranger's time from counting.
    ...trusted.slice(0, 1),
    ...earliest(trusted.length > 0 ? trusted : counted, 'time'),
    ...earliest(stamps, 'existedBy'),
    ...earliest(counted, 'stampedAt'),
    ...stamps.filter(({ sketch }) => sketch.hasUnconfirmedTimestamp).slice(0, 1),
  ];
}

/** The first that the file carried, and one for each of the first names that no list confirms. */
function carried(all: Ranked[]): Ranked[] {
  const own = all.filter(({ sketch }) => sketch.isCarried);
  const stating = own.filter(({ sketch }) => sketch.statedSigner !== undefined);
  const byName = new Map(stating.map((one) => [one.sketch.statedSigner, one]));
  return [...own.slice(0, FEW), ...[...byName.values()].slice(0, FEW)];
}

function isBy(signer: string): (one: Ranked) => boolean {
  return ({ sketch }) => sketch.signer === signer;
}

function newestFirst(a: Ranked, b: Ranked): number {
  return b.sketch.time - a.sketch.time || (a.id < b.id ? -1 : 1);
}

function weightiestFirst(a: Ranked, b: Ranked): number {
  return STANDINGS.indexOf(a.standing) - STANDINGS.indexOf(b.standing) || newestFirst(a, b);
}

/** The start of the sorted list, without the work of sorting the rest. */
function first<T>(items: Iterable<T>, count: number, compare: (a: T, b: T) => number): T[] {
  const best: T[] = [];
  for (const item of items) {
    let place = best.length;
    while (place > 0 && compare(item, best[place - 1] as T) < 0) place--;
    if (place === count) continue;
    best.splice(place, 0, item);
    if (best.length > count) best.pop();
  }
  return best;
}
