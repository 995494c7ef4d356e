import { t } from '../../src/i18n/text.ts';
import type { Chapter } from './outline.ts';

export function titleOf({ file, summary }: Chapter): string {
  if (!file) return t('reportNoSubject');
  return summary.name ?? t(file.isFile ? 'libraryUnnamedFile' : 'libraryUntitled');
}
