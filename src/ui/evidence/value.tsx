import { CID } from 'multiformats/cid';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { toHex } from '../../base/bytes.ts';
import { canonicalCid, cidOfIdentifier } from '../../base/cid.ts';
import type { Value } from '../../credential/verdict.ts';
import { formatTime } from '../../i18n/dates.ts';
import { formatBytes, formatSize, isSize } from '../../i18n/sizes.ts';
import { t } from '../../i18n/text.ts';
import { openOptions } from '../../messaging/destination.ts';
import { Untrusted } from '../controls/untrusted.tsx';
import { AttributeLabel, SignedName } from './attribute-label.tsx';
import { LongText, ShowMore, TEXT_STEP } from './long-text.tsx';
import './evidence.css';

const ENTRY_STEP = 12;
/** Deeper data waits for a click, which bounds what one value draws by itself. */
const OPEN_DEPTH = 2;
const ZONED_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d{1,9})?)?(Z|[+-]\d\d:\d\d)$/;
const AMBIGUOUS = /^\s|\s$|^(-?\d[\d.e+-]*|true|false|null|\[\]|\{\})$/;

interface Props {
  value: Value;
  attribute?: string;
  depth?: number;
  /** Rounds no time or size. Two values that differ must not look alike side by side. */
  exact?: boolean;
}

/** Any signed value, readably. Nothing in it is markup, and nothing remote loads. */
export function ValueView({ value, attribute = '', depth = 0, exact }: Props): JSX.Element {
  if (typeof value === 'string') return <TextValue text={value} exact={exact} />;
  if (typeof value === 'number' && isSize(attribute, value)) {
    return <span title={String(value)}>{(exact ? formatBytes : formatSize)(value)}</span>;
  }
  if (!exact && typeof value === 'boolean') {
    return <span title={String(value)}>{t(value ? 'valueYes' : 'valueNo')}</span>;
  }
  if (value === null || typeof value !== 'object') return <span>{String(value)}</span>;
  if (value instanceof Uint8Array) {
    return (
      <span class="mono">
        {formatSize(value.length)}: <LongText text={toHex(value)} />
      </span>
    );
  }
  // Not `CID.asCID`, which takes a map of the right shape for a link.
  if (value instanceof CID) return <FileLink cid={value} text={value.toString()} />;
  if (Array.isArray(value)) return <Items items={value} depth={depth} exact={exact} />;
  return (
    <Entries entries={Object.entries(value as Record<string, Value>)} depth={depth} exact={exact} />
  );
}

/** For text beside a rival value, where it could pass for other text or for another type. */
export function quotedIfAmbiguous(text: string): string {
  return AMBIGUOUS.test(text) ? `“${text}”` : text;
}

function TextValue({ text, exact }: { text: string; exact?: boolean }): JSX.Element {
  if (text === '') return <em class="muted">{t('valueEmpty')}</em>;
  if (text.length > TEXT_STEP) return <LongText text={text} />;
  if (exact && AMBIGUOUS.test(text)) return <Untrusted text={quotedIfAmbiguous(text)} />;
  if (ZONED_TIME.test(text)) {
    return (
      <>
        <time title={text}>{formatTime(text)}</time>
        {exact && <span class="mono muted"> {text}</span>}
      </>
    );
  }
  const cid = cidOfIdentifier(text);
  if (cid) return <FileLink cid={cid} text={text} />;
  if (!/^https?:\/\/\S+$/i.test(text)) return <Untrusted text={text} />;
  return (
    <a href={text} target="_blank" rel="noreferrer">
      <Untrusted text={text} />
    </a>
  );
}

function FileLink({ cid, text }: { cid: CID; text: string }): JSX.Element {
  const open = (): void => void openOptions({ view: 'library', file: canonicalCid(cid) });
  return (
    <button type="button" class="link mono" onClick={open}>
      <Untrusted text={text.length > TEXT_STEP ? `${text.slice(0, TEXT_STEP)}…` : text} />
    </button>
  );
}

type Nested = Pick<Props, 'exact'> & { depth: number };

function Items({ items, depth, exact }: Nested & { items: Value[] }): JSX.Element {
  const [shown, setShown] = useState(depth < OPEN_DEPTH ? ENTRY_STEP : 0);
  if (items.length === 0) return <em class="muted">{exact ? '[]' : t('valueEmpty')}</em>;
  return (
    <div>
      <ul class="items">
        {items.slice(0, shown).map((item, index) => (
          <li key={index}>
            <ValueView value={item} depth={depth + 1} exact={exact} />
          </li>
        ))}
      </ul>
      {items.length > shown && <ShowMore onClick={() => setShown(shown + ENTRY_STEP)} />}
    </div>
  );
}

function Entries({ entries, depth, exact }: Nested & { entries: [string, Value][] }): JSX.Element {
  const [shown, setShown] = useState(depth < OPEN_DEPTH ? ENTRY_STEP : 0);
  if (entries.length === 0) return <em class="muted">{exact ? '{}' : t('valueEmpty')}</em>;
  return (
    <div>
      <dl class="facts">
        {entries.slice(0, shown).flatMap(([key, value]) => [
          <dt key={`name ${key}`}>
            {exact ? <SignedName name={key} /> : <AttributeLabel name={key} />}
          </dt>,
          <dd key={`value ${key}`}>
            <ValueView value={value} attribute={key} depth={depth + 1} exact={exact} />
          </dd>,
        ])}
      </dl>
      {entries.length > shown && <ShowMore onClick={() => setShown(shown + ENTRY_STEP)} />}
    </div>
  );
}
