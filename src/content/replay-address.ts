import type { Original } from './findings.ts';

/** `<prefix>/<timestamp><modifier_>/<URL>`, with at least one of the middle two. */
const REPLAY_ADDRESS =
  /^(https?:\/\/[^/?#]+(?:\/[^/?#:]*|\/:\w+)*?\/)(?:(\d{14,17})|(\d{0,17})[a-z]{2}_)\/(https?:\/.*)$/;

/** Reads the form of address that the Wayback Machine, pywb and ReplayWeb.page share. */
export function parseReplayAddress(
  address: string,
): { prefix: string; timestamp: string; original: Original } | undefined {
  const [, prefix, bare, modified, url] = REPLAY_ADDRESS.exec(address) ?? [];
  if (prefix === undefined) return undefined;
  const timestamp = bare ?? modified ?? '';
  return { prefix, timestamp, original: { url, time: timeOf(timestamp) } };
}

/** The `id_` form of a replay address, which gives the bytes as they were archived. */
export function unmodifiedAddress(address: string): string | undefined {
  const replay = parseReplayAddress(address);
  return replay && `${replay.prefix}${replay.timestamp}id_/${replay.original.url}`;
}

/** A timestamp's digits, in UTC, as an ISO time. One that stops short of seconds gives none. */
export function timeOf(timestamp: string | null | undefined): string | undefined {
  const digits = timestamp?.replace(/\D/g, '').slice(0, 14) ?? '';
  const iso = digits.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/, '$1-$2-$3T$4:$5:$6.000Z');
  return digits.length === 14 && new Date(iso).toJSON() === iso ? iso : undefined;
}
