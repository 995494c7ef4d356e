import type { Entry } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { type Check, type EntryFaults, fail, pass, unknown } from './findings.ts';
import {
  DIGEST_PATH,
  type Manifest,
  MANIFEST_PATH,
  PAGES_PATH,
  type Resource,
} from './manifest.ts';
import { type Content, readEntry, type ReadOptions, type Zip } from './zip.ts';

export type Watch = Pick<ReadOptions, 'signal' | 'onRead'>;

export interface Contents {
  checks: {
    /** Every listed resource is there, with its hash and size. */
    resources: Check;
    /** The ZIP holds nothing else, and can be read in one way only. */
    entries: Check;
  };
  faults: EntryFaults;
  /** Some content matches only in the way that js-wacz hashes it. */
  hasMakerFault: boolean;
  /** The SHA-256 of each listed entry that was hashed in the usual way. */
  hashes: Map<string, string>;
  /** The page list, if it matches its hash and is small enough to keep. */
  pages?: Uint8Array;
}

/** A line of the page list can hold the whole text of its page. */
const MAX_PAGES_LENGTH = 4 * 1024 * 1024;

/** js-wacz reads a file in blocks of this length, and gives each to the hash twice. */
const JS_WACZ_BLOCK = 64 * 1024;
const JS_WACZ = /js-wacz|scoop/i;
const WARC = /\.warc(?:\.gz)?$/;

/** Holds the ZIP's entries against the manifest's resources, in both directions. */
export async function checkContents(
  zip: Zip,
  { resources, software = '' }: Manifest,
  watch: Watch,
): Promise<Contents> {
  const listings = new Map<string, Resource[]>();
  for (const resource of resources) {
    if (!listings.get(resource.path)?.push(resource)) listings.set(resource.path, [resource]);
  }

  const faults: EntryFaults = {
    altered: [],
    missing: [],
    unchecked: [],
    unlisted: [],
    duplicated: [],
  };
  const seen = new Set<string>();
  const hashes = new Map<string, string>();
  let hasMakerFault = false;
  let pages: Uint8Array | undefined;

  for (const entry of zip.entries) {
    const name = entry.filename;
    const listed = listings.get(name);
    if (seen.has(name)) {
      faults.duplicated.push(name);
    } else if (listed) {
      const headLength = name === PAGES_PATH ? MAX_PAGES_LENGTH : 0;
      const { content, fault, doubledBlock } = await compare(
        (doubledBlock) => readEntry(zip, entry, { ...watch, headLength, doubledBlock }),
        waysToHash(entry, listed, software),
        listed,
      );
      if (fault) faults[fault].push(name);
      if (doubledBlock) hasMakerFault = true;
      else if (typeof content !== 'string') {
        hashes.set(name, content.sha256);
        if (!fault && headLength > 0 && content.size === content.head.length) pages = content.head;
      }
    } else if (name !== MANIFEST_PATH && name !== DIGEST_PATH) {
      faults.unlisted.push(name);
    }
    seen.add(name);
  }
  faults.missing = [...listings.keys()].filter((path) => !seen.has(path));

  return { checks: judgeFaults(faults, zip), faults, hasMakerFault, hashes, pages };
}

/**
 * The likelier way first. Doubled content has the faulty hash as its true one, so only the stated
 * size tells it from the original.
 */
function waysToHash({ filename }: Entry, listed: Resource[], software: string): number[] {
  const isSized = listed.every(({ size, sha256 }) => size !== undefined && sha256);
  if (!JS_WACZ.test(software) || !isSized) return [0];
  return WARC.test(filename) ? [JS_WACZ_BLOCK, 0] : [0, JS_WACZ_BLOCK];
}

interface Comparison {
  content: Content | 'damaged' | 'unsupported';
  fault?: 'altered' | 'unchecked';
  doubledBlock: number;
}

/** The first way in which the content matches, or else what is wrong in the usual way. */
async function compare(
  read: (doubledBlock: number) => Promise<Comparison['content']>,
  ways: number[],
  listed: Resource[],
): Promise<Comparison> {
  let usual: Comparison = { content: 'damaged', fault: 'altered', doubledBlock: 0 };
  for (const doubledBlock of ways) {
    const content = await read(doubledBlock);
    const fault = faultOf(content, listed);
    if (!fault) return { content, doubledBlock };
    if (!doubledBlock) usual = { content, fault, doubledBlock };
  }
  return usual;
}

export function judgeFaults(faults: EntryFaults, zip: Zip): Contents['checks'] {
  return { resources: judgeResources(faults), entries: judgeEntries(faults, zip) };
}

function faultOf(content: Comparison['content'], listed: Resource[]): Comparison['fault'] {
  if (content === 'damaged') return 'altered';
  if (content === 'unsupported') return 'unchecked';
  const differs = ({ sha256 = content.sha256, size = content.size }: Resource): boolean =>
    sha256 !== content.sha256 || size !== content.size;
  if (listed.some(differs)) return 'altered';
  return listed.some(({ sha256 }) => sha256) ? undefined : 'unchecked';
}

function judgeResources({ altered, missing, unchecked }: EntryFaults): Check {
  if (altered.length > 0) {
    return fail('altered-resource', 'Content was changed or damaged after the archive was made.');
  }
  if (missing.length > 0) {
    return fail('missing-resource', 'Content that the manifest lists is missing.');
  }
  if (unchecked.length > 0) {
    return unknown(
      'unchecked-resource',
      'Some content has no SHA-256 hash in the manifest, or is packed in a way that the wallet cannot read.',
    );
  }
  return pass('Everything that the manifest lists is there, and matches its hash.');
}

function judgeEntries({ duplicated, unlisted }: EntryFaults, { ambiguity }: Zip): Check {
  if (duplicated.length > 0) {
    return fail(
      'duplicate-entry',
      'Two entries have one name, so a player may show the one that was not checked.',
    );
  }
  if (unlisted.length > 0) {
    return fail(
      'unlisted-entry',
      'The archive holds content that its manifest does not list. No signature covers it, but a player may show it.',
    );
  }
  if (ambiguity) {
    return fail(
      'ambiguous-zip',
      `The ZIP can be read in more than one way (${ambiguity}), so a player may show what was not checked.`,
    );
  }
  return pass('The archive holds nothing that its manifest does not list.');
}
