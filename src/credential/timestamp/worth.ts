import type { Examination } from '../examination.ts';

/**
 * What a copy's timestamp is worth, from most to least. Anyone can attach a proof, so an `idle`
 * one, which no allowed service could confirm, is worth less than none.
 */
export const TIMESTAMP_WORTH = [
  'confirmed',
  'unvouched',
  'anchored',
  'pending',
  'none',
  'idle',
  'failed',
] as const;
type TimestampWorth = (typeof TIMESTAMP_WORTH)[number];

export function timestampWorth({ details }: Pick<Examination, 'details'>): TimestampWorth {
  const { timestamp, onlineChecks = [] } = details;
  if (!timestamp) return 'none';
  if (timestamp.state === 'failed') return 'failed';
  if (timestamp.state === 'confirmed') return timestamp.heightFrom ? 'confirmed' : 'unvouched';
  if (onlineChecks.length === 0) return 'idle';
  return timestamp.state === 'pending' ? 'pending' : 'anchored';
}
