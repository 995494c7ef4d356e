import { CodedError } from '../../base/errors.ts';

export function cannotDerive(cause: string): CodedError {
  return new CodedError(
    'not-presentable',
    `No copy that shows only the chosen claims can be made, and the original is never shared. ${cause}`,
  );
}
