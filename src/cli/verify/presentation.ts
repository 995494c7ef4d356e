import type { Audience, VerifyOptions } from '../../credential/examination.ts';
import { ByteWindow } from '../../credential/input/window.ts';
import { LIMITS } from '../../credential/limits.ts';
import { refuse } from '../../credential/verdict.ts';
import { examinePresentation } from '../../presentation/verify.ts';
import { describeFileFault, streamOf } from './inputs.ts';
import type { Result } from './output.ts';

/** The presentation's own verdict, then its credentials'. */
export async function* presentationResults(
  input: string,
  audience: Audience,
  options: VerifyOptions,
): AsyncGenerator<Result> {
  const file = new ByteWindow(streamOf(input));
  try {
    // The holder signs it whole, so it cannot be streamed. One byte more shows that it is too large.
    await file.reach(LIMITS.credentialBytes + 1);
  } catch (error) {
    yield {
      input,
      verdict: refuse({ reason: 'unreadable', message: describeFileFault(error) }),
    };
    return;
  } finally {
    await file.close();
  }
  const { verdict, credentials } = await examinePresentation(file.bytes, audience, options);
  yield { input, verdict };
  for (const [index, { verdict, details }] of credentials.entries()) {
    yield { input, place: `credential ${index + 1}`, verdict, details };
  }
}
