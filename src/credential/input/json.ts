import type { Json } from '../../base/json.ts';
import { LIMITS } from '../limits.ts';
import { duplicateKey, Malformed, tooDeep, tooManyValues, truncated } from '../malformed.ts';
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from './ascii.ts';

/** The index of the quote that closes the string opened at `start`, or -1. */
function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let before = end - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((end - before) % 2 === 1) return end;
  }
  return -1;
}

/** Holds the text to the limits before anything is built from it, and counts its members. */
function survey(text: string): { members: number; complete: boolean } {
  let members = 0;
  let values = 0;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      at = endOfString(text, at);
      if (at < 0) return { members, complete: false };
    } else if (code === COLON) {
      members++;
    } else if (code === COMMA) {
      if (++values > LIMITS.values) throw tooManyValues();
    } else if (code === OPEN_BRACE || code === OPEN_BRACKET) {
      if (++depth > LIMITS.depth) throw tooDeep();
      if (++values > LIMITS.values) throw tooManyValues();
    } else if (code === CLOSE_BRACE || code === CLOSE_BRACKET) {
      depth--;
    }
  }
  return { members, complete: depth <= 0 };
}

function countMembers(value: Json | undefined): number {
  if (typeof value !== 'object' || value === null) return 0;
  let count = 0;
  if (Array.isArray(value)) for (const item of value) count += countMembers(item);
  else for (const key of Object.keys(value)) count += 1 + countMembers(value[key]);
  return count;
}

/** Each string of the text, quotes included, and each stretch between strings. */
function* stretches(text: string): Generator<{ string?: string; between?: string }> {
  for (let at = 0; at < text.length;) {
    const start = text.indexOf('"', at);
    yield { between: text.slice(at, start < 0 ? undefined : start) };
    if (start < 0) return;
    at = endOfString(text, start) + 1 || text.length;
    yield { string: text.slice(start, at) };
  }
}

function findRepeatedKey(text: string): string {
  const open: Set<string>[] = [];
  let lastString = '""';
  for (const { string, between = '' } of stretches(text)) {
    lastString = string ?? lastString;
    for (const character of between) {
      if (character === '{') open.push(new Set());
      if (character === '}') open.pop();
      if (character !== ':') continue;
      const key = JSON.parse(lastString) as string;
      if (open.at(-1)?.has(key)) return key;
      open.at(-1)?.add(key);
    }
  }
  return '';
}

function damaged(cause: string): Malformed {
  return new Malformed('damaged-text', `${cause}; get the original file.`);
}

/** Names what happened to text that is not JSON, so that nobody takes an accident for a forgery. */
function explainSyntax(text: string, complete: boolean): Malformed {
  for (const { string = '', between = '' } of stretches(text)) {
    if (/[“”„‟«»]/.test(between) || /[“”]\s*:\s*[“”[{]/.test(string)) {
      return damaged('Curly quotes have replaced straight ones, as a word processor or chat does');
    }
    if (between.includes('\u00a0')) {
      return damaged('No-break spaces have replaced plain ones, as copying from a web page does');
    }
    if (/\n *>/.test(between)) {
      return damaged('Its lines begin with “>”, as in a reply to an e-mail');
    }
    if (/,\s*[\]}]/.test(between)) return damaged('A comma before a closing bracket is not JSON');
    if (/[\r\n]/.test(string)) {
      return damaged('A line break or a lost quote has split a value, as wrapping in e-mail does');
    }
  }
  if (!complete) return truncated();
  return new Malformed('unreadable', 'This is not valid JSON; get an unedited copy.');
}

/** `JSON.parse` within the limits, refusing a repeated key. Throws `Malformed`. */
export function parseJson(text: string): Json {
  const { members, complete } = survey(text);
  let value: Json;
  try {
    value = JSON.parse(text) as Json;
  } catch {
    throw explainSyntax(text, complete);
  }
  // However a repeated key is spelled, it leaves the result with fewer members than the text.
  if (countMembers(value) !== members) throw duplicateKey(findRepeatedKey(text));
  return value;
}

function significantDigits(literal: string): string {
  const digits = literal.replace(/e.*|\D/gi, '').replace(/^0+/, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

/** True for any correct printing of a double, to however many digits. */
function printsADouble(literal: string): boolean {
  const number = Number(literal);
  const digits = significantDigits(literal);
  if (digits === significantDigits(String(number))) return Number.isFinite(number);
  return digits.length <= 100 && digits === significantDigits(number.toPrecision(digits.length));
}

/** Whether valid JSON holds a number that parsing changed, and that other readers would keep. */
export function hasRoundedNumber(text: string): boolean {
  for (const { between = '' } of stretches(text)) {
    for (const [literal] of between.matchAll(/\d[\d.e+-]*/gi)) {
      if (!printsADouble(literal)) return true;
    }
  }
  return false;
}
