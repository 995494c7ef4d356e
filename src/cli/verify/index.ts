import type { Status } from '../../credential/verdict.ts';
import { examineEach } from '../../credential/verify.ts';
import { print } from '../command.ts';
import { backupAt, examineBackup } from './backup.ts';
import { piecesAt } from './inputs.ts';
import { type Call, readCall } from './options.ts';
import { asJsonLine, asText, headline, type Result, summarise } from './output.ts';
import { passphrasesToTry } from './passphrase.ts';
import { presentationResults } from './presentation.ts';

export const help = `Usage: attestation-wallet verify [OPTION]... INPUT...
       attestation-wallet verify [--json] --challenge C --domain D PRESENTATION

Checks every credential in each INPUT: a file of any form that the wallet imports,
a ZIP, a folder, a wallet backup, or "-" for standard input. Nothing is fetched
without --online.

Options:
  --json                One verdict a line, as DAG-JSON
  --file FILE           Check too that each credential is about this file
  --trust PEM           Certificates that confirm signers and timestamps (repeatable)
  --key FILE            A decryption key: 32 raw bytes, hex or base64 (repeatable)
  --context URL=FILE    A JSON-LD context to add, or another version of one (repeatable)
  --passphrase-file F   A backup's passphrase; without it, you are asked
  --at TIME             Judge dates as of TIME, such as 2025-03-01T12:00:00Z
  --online              Fetch issuers' keys, status lists and timestamp proofs
  --allow-host HOST     Ask HOST too, where that needs your consent (repeatable)
  --calendar URL        Ask only this OpenTimestamps calendar (repeatable)
  --block-explorer URL  The Esplora service to ask for Bitcoin block headers
  --challenge C         Check the holder's proof on a presentation or an SD-JWT
  --domain D            too: it must answer this challenge, for this site

Exit status: 0 if all are verified, 1 if not, 2 for a wrong call.`;

/** With more results than this, a failure has scrolled away, so this many are named again. */
const SCREENFUL = 20;

async function* resultsOf({
  inputs,
  options,
  expected,
  passphrases,
}: Call): AsyncGenerator<Result> {
  for (const input of inputs) {
    if (expected) {
      yield* presentationResults(input, expected, options);
      continue;
    }
    const backup = await backupAt(input);
    const examined = backup
      ? examineBackup(backup, await passphrasesToTry(passphrases), options)
      : examineEach(piecesAt(input, options), options);
    for await (const { place, examination } of examined) {
      yield { input, place, verdict: examination.verdict, details: examination.details };
    }
  }
}

export async function run(args: string[]): Promise<number> {
  const call = await readCall(args);
  const counts = new Map<Status, number>();
  const failures: string[] = [];
  let total = 0;
  for await (const result of resultsOf(call)) {
    const { status } = result.verdict;
    counts.set(status, (counts.get(status) ?? 0) + 1);
    total++;
    if (status !== 'verified' && failures.length < SCREENFUL) failures.push(headline(result));
    await print(call.json ? asJsonLine(result) : asText(result));
  }
  if (!call.json) {
    if (total > SCREENFUL && failures.length > 0)
      await print(`The first that are not verified:\n  ${failures.join('\n  ')}\n`);
    await print(summarise(counts));
  }
  return counts.size === 1 && counts.has('verified') ? 0 : 1;
}
