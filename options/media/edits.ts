import { isMap } from '../../src/base/json.ts';
import type { Value } from '../../src/credential/verdict.ts';
import { t } from '../../src/i18n/text.ts';

const ACTIONS = [
  'color_adjustments',
  'converted',
  'created',
  'cropped',
  'deleted',
  'drawing',
  'edited',
  'filtered',
  'opened',
  'orientation',
  'placed',
  'published',
  'resized',
  'transcoded',
  'watermarked',
] as const;

const SOURCES = [
  'digitalCapture',
  'trainedAlgorithmicMedia',
  'compositeWithTrainedAlgorithmicMedia',
] as const;

/** One line for each edit that a signer lists. An action that is not known keeps its signed name. */
export function describeEdits(edits: Value | undefined): string[] {
  return (Array.isArray(edits) ? edits : []).flatMap((edit) => {
    if (!isMap(edit)) return [];
    const { action, source_type, description, software } = edit as Record<string, Value>;
    const known = ACTIONS.find((name) => action === `c2pa.${name}`);
    const source = SOURCES.find((name) => name === source_type);
    return [
      known ? t(`edit_${known}`) : action,
      source && t(`editSource_${source}`),
      description,
      software,
    ]
      .filter((part) => typeof part === 'string')
      .join(' · ');
  });
}
