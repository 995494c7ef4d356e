import { openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { MAGIC, startsLikeBackup } from '../../backup/format.ts';
import { type OpenBackup, openBackup } from '../../backup/read.ts';
import { fromBase64 } from '../../base/bytes.ts';
import { hasCode, messageOf } from '../../base/errors.ts';
import type { JsonObject } from '../../base/json.ts';
import { isFileCheck } from '../../credential/binding/file-checks.ts';
import { examineCopies } from '../../credential/copies.ts';
import type { Examination, VerifyOptions } from '../../credential/examination.ts';
import { unexamined } from '../../credential/examine.ts';
import { isBlockHeader } from '../../credential/online/stored-answers.ts';
import { refuse, type Warning } from '../../credential/verdict.ts';

const FROM_BACKUP: Warning = {
  code: 'answers-from-backup',
  message:
    'The stored answers come from this backup, whose maker could have written them; unless you trust its maker, rely only on what --online fetches.',
};

/** The file, if the path names a wallet backup. */
export async function backupAt(path: string): Promise<Blob | undefined> {
  try {
    if (path === '-' || !(await stat(path)).isFile()) return undefined;
    const file = await openAsBlob(path);
    return startsLikeBackup(await file.slice(0, MAGIC.length).bytes()) ? file : undefined;
  } catch {
    // Reading it as any other input reports the fault.
    return undefined;
  }
}

async function openWithAny(file: Blob, [first = '', ...others]: string[]): Promise<OpenBackup> {
  try {
    return await openBackup(file, first);
  } catch (error) {
    if (others.length === 0 || !hasCode(error, 'wrong-backup-passphrase')) throw error;
    return openWithAny(file, others);
  }
}

/** Judges each credential as the wallet would, with the backup's own keys, contexts and answers. */
export async function* examineBackup(
  file: Blob,
  passphrases: string[],
  given: VerifyOptions,
): AsyncGenerator<{ place?: string; examination: Examination }> {
  const options = { ...given, keys: [...(given.keys ?? [])], contexts: { ...given.contexts } };
  let count = 0;
  try {
    for await (const { table, rows } of (await openWithAny(file, passphrases)).batches()) {
      if (table === 'keys') options.keys.push(...rows.map(([, { key }]) => fromBase64(key)));
      if (table === 'contexts') {
        for (const [url, { text }] of rows)
          options.contexts[url] ??= JSON.parse(text) as JsonObject;
      }
      if (table !== 'evidence') continue;
      for (const [, { copies, answers }] of rows) {
        const [{ examination }] = await examineCopies(copies.map(fromBase64), {
          ...options,
          // A stored header would stand in for the block service, which is then never asked. That
          // a file matched is only the word of the backup's maker.
          answers: answers?.filter(
            (answer) => !isFileCheck(answer) && !(options.fetch && isBlockHeader(answer)),
          ),
        });
        const { warnings } = examination.verdict;
        if (warnings.some(({ answer }) => answer)) warnings.push(FROM_BACKUP);
        yield { place: `credential ${++count}`, examination };
      }
    }
    if (count > 0) return;
    yield {
      examination: unexamined(
        refuse({ reason: 'not-a-credential', message: 'This backup holds no credentials.' }),
      ),
    };
  } catch (error) {
    const reason = hasCode(error, 'backup-cut-off') ? 'truncated' : 'unreadable';
    yield { examination: unexamined(refuse({ reason, message: messageOf(error) })) };
  }
}
