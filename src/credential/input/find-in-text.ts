import { fromBase64 } from '../../base/bytes.ts';

const CHARACTERS_PER_STEP = 16_384;
/** Bounds the memory that a run of opening braces can take. */
const MAX_DEPTH = 1024;
const LONGEST_NAME = 100;
/** A header and a payload of a dozen characters each. */
const SHORTEST_CREDENTIAL = 24;
const CORE_MEMBERS = ['credentialSubject', 'issuer', 'proof'];
const CREDENTIAL_CONTEXT = /w3\.org\\?\/(?:2018|ns)\\?\/credentials\\?\/v\d$/;
const JWT = /(?<![\w-])e[wy][\w-]{8,}\.(e[wy][\w-]+)\.[\w-]*(?:~[\w~-]*(?:\.[\w-]+\.[\w-]+)?)?/y;
const JWT_CLAIMS =
  /"(?:vc|vp)"\s*:\s*\{|"(?:credentialSubject|verifiableCredential|vct|_sd_alg)"\s*:/;

/** A JSON object that has not closed yet. */
interface Open {
  start: number;
  /** The member whose value is being read. */
  member?: string;
  coreMembers: number;
  claimsToBe?: 'credential' | 'envelope' | 'presentation';
}

type Span = [start: number, end: number];

/**
 * Cuts out each credential's own text, at any depth in other JSON or among other words. Syntax is
 * the verifier's to judge, so what only starts as a credential is returned too. It yields now and
 * then, so that a page can pause it.
 */
export function* credentialsInText(text: string): Generator<undefined, string[], void> {
  const spans: Span[] = [];
  const open: Open[] = [];
  let quote: { start: number; closer: string } | undefined;
  let lastString = '';
  let isEscaped = false;

  for (let at = 0, pauseAt = 0; at < text.length; at++) {
    if (at >= pauseAt) {
      pauseAt = at + CHARACTERS_PER_STEP;
      yield;
    }
    const character = text.charAt(at);
    const object = open[open.length - 1];
    const tokenEnd = character === 'e' && credentialTokenEnd(text, at);
    if (tokenEnd) {
      spans.push([at, tokenEnd]);
      at = tokenEnd - 1;
      isEscaped = false;
    } else if (quote) {
      // A JSON string cannot span lines, so one lost quote spoils no more than its line.
      if (character === '\n' || (character === quote.closer && !isEscaped)) {
        lastString = text.slice(Math.max(quote.start, at - LONGEST_NAME), at);
        if (object) noteValue(object, lastString);
        quote = undefined;
      }
      isEscaped = !isEscaped && character === '\\';
    } else if (character === '{') {
      if (open.length === MAX_DEPTH) open.splice(0, MAX_DEPTH / 2);
      open.push({ start: at, coreMembers: 0 });
    } else if (!object) {
      continue;
    } else if (character === ':') {
      object.member = lastString;
      if (CORE_MEMBERS.includes(lastString)) object.coreMembers++;
      lastString = '';
    } else if (character === '}') {
      open.pop();
      if (!isCredential(object)) continue;
      while ((spans.at(-1)?.[0] ?? -1) > object.start) spans.pop();
      spans.push([object.start, at + 1]);
    } else if (character === '"' || character === '“') {
      // Curly quotes are followed too, so that the verifier gets to name that damage.
      quote = { start: at + 1, closer: character === '“' ? '”' : character };
    }
  }

  const starts = spans.map(([start]) => start);
  for (const { start, claimsToBe } of open.reverse()) {
    if (!claimsToBe || claimsToBe === 'presentation') continue;
    // Cut off: it is taken to run up to whatever was found after it.
    const end = starts.reduce((a, b) => (b > start ? Math.min(a, b) : a), text.length);
    spans.push([start, end]);
    starts.push(start);
    yield;
  }
  return spans.sort(([a], [b]) => a - b).map((span) => text.slice(...span));
}

/** `credentialsInText` without the pauses. */
export function credentialsIn(text: string): string[] {
  if (text.length < SHORTEST_CREDENTIAL) return [];
  const search = credentialsInText(text);
  for (;;) {
    const step = search.next();
    if (step.done) return step.value;
  }
}

function noteValue(object: Open, value: string): void {
  if (object.member === '@context') {
    if (CREDENTIAL_CONTEXT.test(value)) object.claimsToBe ??= 'credential';
  } else if (object.member === 'type') {
    if (value === 'VerifiableCredential') object.claimsToBe = 'credential';
    else if (value === 'VerifiablePresentation') object.claimsToBe = 'presentation';
    else if (value.startsWith('EnvelopedVerifiable')) object.claimsToBe = 'envelope';
  }
}

/** One core member is not enough: a query's example has a subject, and a DID document a proof. */
function isCredential({ claimsToBe, coreMembers }: Open): boolean {
  return claimsToBe === 'envelope' || (claimsToBe === 'credential' && coreMembers >= 2);
}

/** Where the JWT that starts here ends, if it holds a credential. Session tokens never count. */
function credentialTokenEnd(text: string, start: number): number | undefined {
  const second = text.charAt(start + 1);
  if (second !== 'y' && second !== 'w') return undefined;
  JWT.lastIndex = start;
  const payload = JWT.exec(text)?.[1];
  if (!payload) return undefined;
  // Whole groups of four, so that a token that was cut off still decodes.
  const claims = fromBase64(payload.slice(0, payload.length - (payload.length % 4)));
  return JWT_CLAIMS.test(new TextDecoder().decode(claims)) ? JWT.lastIndex : undefined;
}
