import { CID } from 'multiformats/cid';
import type { JSX } from 'preact';
import { toHex } from '../../src/base/bytes.ts';
import type { Value } from '../../src/credential/verdict.ts';
import { formatBytes, formatSize, isSize } from '../../src/i18n/sizes.ts';
import { t } from '../../src/i18n/text.ts';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { abridge } from './abridge.ts';

const MAX_PRINTED_BYTES = 256;

export function PrintedValue(props: { value: Value; attribute: string }): JSX.Element {
  if (typeof props.value === 'number' && isSize(props.attribute, props.value))
    return <>{formatBytes(props.value)}</>;
  const { value, isWhole } = abridge(props.value);
  return (
    <>
      <WholeValue value={value} />
      {!isWhole && <p class="note small">{t('reportAbridged')}</p>}
    </>
  );
}

/** As it was signed, since paper has no "Show more". Nothing is a link. */
function WholeValue({ value }: { value: Value }): JSX.Element {
  if (value === '') return <em class="muted">{t('valueEmpty')}</em>;
  if (value === null || typeof value !== 'object') return <Untrusted text={String(value)} />;
  if (value instanceof CID) return <span class="mono">{value.toString()}</span>;
  if (value instanceof Uint8Array) {
    return (
      <span class="mono">
        {formatSize(value.length)}: {toHex(value.subarray(0, MAX_PRINTED_BYTES))}
        {value.length > MAX_PRINTED_BYTES && '…'}
      </span>
    );
  }
  const members = Object.entries(value as Record<string, Value>);
  if (members.length === 0) return <WholeValue value="" />;
  if (Array.isArray(value)) {
    return (
      <ol>
        {value.map((item) => (
          <li>
            <WholeValue value={item} />
          </li>
        ))}
      </ol>
    );
  }
  return (
    <dl class="nested">
      {members.map(([key, member]) => (
        <>
          <dt>
            <Untrusted text={key} />
          </dt>
          <dd>
            <WholeValue value={member} />
          </dd>
        </>
      ))}
    </dl>
  );
}
