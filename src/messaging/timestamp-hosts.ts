import { hostPattern } from '../base/host-pattern.ts';
import { DEFAULT_BLOCK_EXPLORER, DEFAULT_CALENDARS } from '../credential/timestamp/addresses.ts';
import type { Settings } from '../wallet/model.ts';

const WILDCARD = /^(https?:\/\/\*\.[^/:]+)/;

/** Match patterns for every host that completing a timestamp proof may ask. */
export function completionPatterns(settings: Partial<Settings>): string[] {
  const { calendars = DEFAULT_CALENDARS, blockExplorer } = settings;
  return [...calendars, blockExplorer || DEFAULT_BLOCK_EXPLORER].flatMap((address) => {
    const [wildcard] = WILDCARD.exec(address) ?? [];
    if (wildcard) return `${wildcard}/*`;
    return URL.canParse(address) ? hostPattern(address) : [];
  });
}
