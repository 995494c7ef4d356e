import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Draft } from '../../src/attest/draft.ts';
import { revealInvisible } from '../../src/base/invisible.ts';
import { t } from '../../src/i18n/text.ts';
import { append } from '../../src/inspect/attributes.ts';
import { Notice } from '../../src/ui/controls/notice.tsx';
import { useShowMore } from '../../src/ui/controls/show-more.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { AttributeLabel } from '../../src/ui/evidence/attribute-label.tsx';
import { labelOf } from '../../src/ui/evidence/claim-label.ts';
import { go } from '../router.ts';
import { ClaimFields, ValueField } from './claim-fields.tsx';
import type { Proposal } from './proposal.ts';
import { SignForm } from './sign-form.tsx';
import { Statements, ToBeSigned } from './statements.tsx';
import { readClaims, type Said, type TypedClaim } from './typed-claim.ts';

const ALWAYS_OFFERED = ['description', 'location'];
const FIRST_FILES = 5;

interface FileDrafts {
  name: string;
  drafts: Draft[];
}

/** A checkbox for one draft, or for several at once. */
type Tick = (drafts: Draft[], name: string) => JSX.Element;

export function FilesForm(props: {
  proposals: Proposal[];
  hasWebPage: boolean;
  close: () => void;
}): JSX.Element {
  const { proposals, close } = props;
  const [typed, setTyped] = useState<TypedClaim[]>(
    ALWAYS_OFFERED.map((attribute) => ({ attribute, text: '' })),
  );
  const { claims, error } = readClaims(typed);
  const files = proposals.map((proposal) => draftsOf(proposal, claims));
  const { isTicked, tick, tickFile } = useTicks();
  const [only] = proposals.length === 1 ? proposals : [];

  const openFile = only && (
    <button
      type="button"
      onClick={() => {
        close();
        go({ view: 'library', file: only.subject });
      }}
    >
      {t('attestOpenFile')}
    </button>
  );
  return (
    <SignForm
      drafts={files.flatMap(({ drafts }) => drafts).filter(isTicked)}
      fault={error}
      next={openFile}
      close={close}
    >
      {props.hasWebPage && <Notice tone="caution">{t('attestWebPage')}</Notice>}
      {!only && <p class="muted">{t('attestForAll')}</p>}
      {typed.map((claim, index) => {
        const onChange = (changed: TypedClaim): void => setTyped(typed.with(index, changed));
        return index < ALWAYS_OFFERED.length ? (
          <ValueField
            key={index}
            label={labelOf(claim.attribute)}
            claim={claim}
            onChange={onChange}
          />
        ) : (
          <ClaimFields key={index} claim={claim} onChange={onChange} />
        );
      })}
      <button
        type="button"
        class="small add-claim"
        onClick={() => setTyped([...typed, { attribute: '', hasOwnLabel: true, text: '' }])}
      >
        {t('attestAnother')}
      </button>
      <ToBeSigned>
        {only ? (
          <Ticked drafts={files[0]?.drafts ?? []} tick={tick} />
        ) : (
          <ManyFiles files={files} tick={tick} tickFile={tickFile} />
        )}
      </ToBeSigned>
    </SignForm>
  );
}

/** What the user types under a proposed attribute's name replaces the proposal. */
function draftsOf({ subject, name, claims }: Proposal, typed: Said[]): FileDrafts {
  const byAttribute = new Map([...claims, ...typed].map((claim) => [claim.attribute, claim]));
  return { name, drafts: Array.from(byAttribute.values(), (claim) => ({ ...claim, subject })) };
}

function useTicks(): { isTicked: (draft: Draft) => boolean; tick: Tick; tickFile: Tick } {
  const [unticked, setUnticked] = useState(new Set<string>());
  const keyOf = ({ subject, attribute }: Draft): string => `${subject} ${attribute}`;
  // A file that is left out stays out, whatever is typed afterwards.
  const isTicked = (draft: Draft): boolean =>
    !unticked.has(draft.subject) && !unticked.has(keyOf(draft));

  const checkbox =
    (keyFor: (draft: Draft) => string): Tick =>
    (drafts, name) => {
      const keys = [...new Set(drafts.map(keyFor))];
      const ticked = keys.filter((key) => !unticked.has(key)).length;
      function toggle(): void {
        const next = new Set(unticked);
        for (const key of keys) next[ticked > 0 ? 'add' : 'delete'](key);
        setUnticked(next);
      }
      return (
        <input
          type="checkbox"
          autocomplete="off"
          aria-label={t('attestInclude', { name: revealInvisible(name) })}
          checked={ticked > 0}
          indeterminate={ticked > 0 && ticked < keys.length}
          onChange={toggle}
        />
      );
    };
  return { isTicked, tick: checkbox(keyOf), tickFile: checkbox(({ subject }) => subject) };
}

function Ticked({ drafts, tick }: { drafts: Draft[]; tick: Tick }): JSX.Element {
  return <Statements claims={drafts} tick={(draft) => tick([draft], labelOf(draft.attribute))} />;
}

function ManyFiles({
  files,
  tick,
  tickFile,
}: {
  files: FileDrafts[];
  tick: Tick;
  tickFile: Tick;
}): JSX.Element {
  const [shown, more] = useShowMore(files, FIRST_FILES);
  const byAttribute = new Map<string, Draft[]>();
  for (const draft of files.flatMap(({ drafts }) => drafts))
    append(byAttribute, draft.attribute, draft);
  return (
    <>
      <div class="row wrap attribute-ticks">
        {Array.from(byAttribute, ([attribute, drafts]) => (
          <label key={attribute} class="row">
            {tick(drafts, labelOf(attribute))}
            <AttributeLabel name={attribute} />
          </label>
        ))}
      </div>
      {shown.map(({ name, drafts }, index) => (
        <div key={index} class="row file-drafts">
          {tickFile(drafts, name)}
          <details class="grow" open={index === 0}>
            <summary class="truncate">
              <Untrusted text={name} />
            </summary>
            <Ticked drafts={drafts} tick={tick} />
          </details>
        </div>
      ))}
      {more}
    </>
  );
}
