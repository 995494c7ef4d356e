import { CodedError, messageOf } from '../base/errors.ts';
import { LIMITS } from './limits.ts';
import { type Format, type Reason, refuse, type Verdict } from './verdict.ts';

/** Thrown by readers, and turned into a `malformed` verdict before it reaches a caller. */
export class Malformed extends CodedError<Reason> {}

export function tooLarge(): Malformed {
  return new Malformed(
    'too-large',
    `This is over the limit of ${LIMITS.credentialBytes / 2 ** 20} MiB for one credential; several credentials belong in an array or on separate lines.`,
  );
}

export function tooManyValues(): Malformed {
  return new Malformed(
    'too-large',
    `This holds over ${LIMITS.values} values, the limit for one credential; ask its issuer for a smaller one.`,
  );
}

export function tooDeep(): Malformed {
  return new Malformed(
    'too-deep',
    `This is nested over ${LIMITS.depth} levels deep, the limit for a credential; ask its issuer for a flatter one.`,
  );
}

export function truncated(): Malformed {
  return new Malformed(
    'truncated',
    'This is cut off before its end, as by an interrupted download or a partial copy; get the whole of it again.',
  );
}

export function brokenToken(): Malformed {
  return new Malformed(
    'truncated',
    'This JWT is cut off before its end, or its lines are wrapped; get the whole of it again, on one line.',
  );
}

export function duplicateKey(key: string): Malformed {
  return new Malformed(
    'duplicate-key',
    `The member ${quote(key)} appears twice, and readers disagree on which one counts; get a clean copy.`,
  );
}

export function notACredential(what: string): Malformed {
  return new Malformed('not-a-credential', `${what}; check that it is the right file.`);
}

/** Someone else's text inside a message: in quotes, and short. */
export function quote(value: unknown): string {
  const text = typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
  return JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}…` : text);
}

export function refusalFor(error: unknown, format?: Format): Verdict {
  if (error instanceof Malformed) {
    return refuse({ reason: error.code, message: error.message }, format);
  }
  const cause = messageOf(error).replace(/\.$/, '');
  return refuse({ reason: 'unreadable', message: `This could not be read: ${cause}.` }, format);
}

/** The kind of file that credentials are about, given in their place. */
export function attestedFile(kind: string): Malformed {
  return new Malformed(
    'not-a-credential',
    `This is ${kind}, not a credential; to compare it with credentials about it, give it to “Add files” in the wallet, as a file of its own.`,
  );
}
