import { decode } from '@digitalbazaar/cborld';
import { base32upper } from 'multiformats/bases/base32';
import { isMap } from '../../../base/json.ts';
import { BUNDLED_CONTEXTS } from '../../contexts/bundled.ts';
import type { VerifyOptions } from '../../examination.ts';
import { quote } from '../../malformed.ts';
import { conclude, type Problem, refuse, type Verdict } from '../../verdict.ts';

const BASE45 = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:';
const HEADER_LENGTH = 'VP1-'.length;

/** RFC 9285: three digits, the lowest first, give two bytes, and a last two give one. */
function fromBase45(text: string): Uint8Array {
  const groups = text.match(/.{1,3}/gs) ?? [];
  return Uint8Array.from(
    groups.flatMap((group) => {
      const digits = [...group].map((digit) => BASE45.indexOf(digit));
      const value = digits.reduceRight((sum, digit) => sum * 45 + digit);
      if (digits.includes(-1) || group.length === 1 || value >= 256 ** (group.length - 1))
        throw new Error('This is not base45.');
      return group.length === 3 ? [value >> 8, value & 0xff] : [value];
    }),
  );
}

/** The JSON that a code's text stands for, or the verdict on why it cannot be had. Nothing is fetched. */
export async function expandCode(
  code: string,
  contexts: VerifyOptions['contexts'] = {},
): Promise<string | Verdict> {
  let lacking: Problem | undefined;
  function lack(problem: Problem): never {
    lacking = problem;
    throw new Error(problem.message);
  }

  try {
    const digits = code.slice(HEADER_LENGTH);
    const document = await decode({
      cborldBytes: digits.startsWith('R')
        ? fromBase45(digits.slice(1))
        : base32upper.decode(digits),
      documentLoader: (url) => ({
        document: structuredClone(
          BUNDLED_CONTEXTS.get(url) ??
            (Object.hasOwn(contexts, url) ? contexts[url] : undefined) ??
            lack({
              reason: 'unknown-context',
              message: `This QR code cannot be unpacked without the context ${quote(url)}; give it to the command line with --context, or ask for the credential as a file.`,
            }),
        ),
      }),
      typeTableLoader: ({ registryEntryId }) =>
        lack({
          reason: 'unsupported-proof',
          message: `This QR code is packed with CBOR-LD table ${registryEntryId}, which the wallet does not have; ask for the credential as a file.`,
        }),
    });
    if (isMap(document)) return JSON.stringify(document);
  } catch {
    // Whatever else the decoder says, the cause is the same.
  }
  if (lacking) {
    const checks = { model: 'unknown', signature: 'unknown', issuer: 'unknown' } as const;
    return conclude({ checks, problems: [lacking] });
  }
  return refuse({
    reason: 'unreadable',
    message: 'This QR code’s text is cut off or damaged; scan the code again, and keep its spaces.',
  });
}
