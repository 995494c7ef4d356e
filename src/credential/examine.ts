import type { Examination, ExamineOptions } from './examination.ts';
import { recognise } from './formats/index.ts';
import { refusalFor } from './malformed.ts';
import { storedAnswerWarnings, timestampGrounds } from './online/stored-answers.ts';
import type { Format, Verdict } from './verdict.ts';

/** The examination of something that could not be read as a credential. */
export function unexamined(verdict: Verdict): Examination {
  return {
    verdict,
    identity: '',
    details: { types: [], expandedTypes: [] },
    matchable: () => ({}),
    answers: [],
  };
}

/** A stored answer is only as good as its age and its keeper, so the verdict names each. */
function withStoredAnswers(examination: Examination, { answers }: ExamineOptions): Examination {
  if (!answers?.length) return examination;
  const grounds = [...(examination.grounds ?? []), ...timestampGrounds(examination)];
  examination.verdict.warnings.push(...storedAnswerWarnings(grounds, answers));
  return examination;
}

/** By the subjects' CIDs, unless the format has its own way to tell and has used it. */
async function withBinding(verdict: Verdict, file: Blob | Uint8Array): Promise<Verdict> {
  if (verdict.status === 'malformed' || verdict.checks.binding !== 'none') return verdict;
  const { checkBinding } = await import('./binding/check.ts');
  return checkBinding(verdict, file);
}

/** Judges one credential's bytes, as `splitCredentials` cuts them. Never throws. */
export async function examine(
  bytes: Uint8Array,
  options: ExamineOptions = {},
): Promise<Examination> {
  let name: Format | undefined;
  try {
    const { format, evidence } = recognise(bytes);
    name = format.name;
    const examination = await format.examine(evidence, options);
    examination.details.formatTitle = format.title;
    if (options.file) examination.verdict = await withBinding(examination.verdict, options.file);
    return withStoredAnswers(examination, options);
  } catch (error) {
    return unexamined(refusalFor(error, name));
  }
}
