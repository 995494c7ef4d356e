import { type ComponentChildren, createContext, type JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { cidOfIdentifier } from '../../src/base/cid.ts';
import { revealInvisible } from '../../src/base/invisible.ts';
import { t } from '../../src/i18n/text.ts';
import { type Attribute, GROWING_ATTRIBUTES, type Position } from '../../src/inspect/attributes.ts';
import { Dialog } from '../../src/ui/controls/dialog.tsx';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { labelOf } from '../../src/ui/evidence/claim-label.ts';
import type { FileSummary } from '../../src/wallet/model.ts';
import { inUse, useOwnKeys } from '../signing-keys/use-own-keys.ts';
import { type Answered, ConfirmForm, NewClaimForm, OtherValueForm } from './claim-forms.tsx';
import { namedFile, RelationForm } from './relation-form.tsx';

interface Form {
  title: string;
  draw: (close: () => void) => JSX.Element;
}

const Claiming = createContext<{ open: (form: Form) => void; ownIssuers?: string[] }>({
  open() {},
});

/** Holds the form that the buttons below open. Signing rearranges a file's page, and the form must outlast that. */
export function WithClaimDialog({ children }: { children: ComponentChildren }): JSX.Element {
  const [form, open] = useState<Form>();
  const { data: keys } = useOwnKeys();
  const ownIssuers = keys && inUse(keys).map(({ issuer }) => issuer);
  return (
    <Claiming.Provider value={{ open, ownIssuers }}>
      {children}
      {form && (
        <Dialog title={form.title} onClose={() => open(undefined)}>
          {form.draw}
        </Dialog>
      )}
    </Claiming.Provider>
  );
}

/** `file` is a bare CID if nothing is held about it. */
export function AddClaim({ file }: { file: FileSummary | string }): JSX.Element {
  const { open } = useContext(Claiming);
  const title = t('attestAddClaim');
  const subject = typeof file === 'string' ? file : namedFile(file).subject;
  const draw: Form['draw'] = (close) => <NewClaimForm subject={subject} close={close} />;
  return (
    <button type="button" aria-haspopup="dialog" onClick={() => open({ title, draw })}>
      <Icon name="pen" />
      {title}
    </button>
  );
}

export function AddRelation({ file }: { file: FileSummary }): JSX.Element {
  const { open } = useContext(Claiming);
  const title = t('relationAdd');
  const draw: Form['draw'] = (close) => <RelationForm file={file} close={close} />;
  return (
    <div class="row">
      <button type="button" aria-haspopup="dialog" onClick={() => open({ title, draw })}>
        <Icon name="branch" />
        {title}
      </button>
      <p class="grow muted small">{t('relationAddHint')}</p>
    </div>
  );
}

/** Confirm and Dispute beside another signer's value, and Correct beside the user's own. */
export function AnswerButtons(props: {
  file: FileSummary;
  attribute: Attribute;
  position: Position;
}): JSX.Element | null {
  const {
    file,
    attribute: { name, versions },
    position,
  } = props;
  const { open, ownIssuers } = useContext(Claiming);
  // Signing one of these lists would replace the user's own list, not answer the other signer's.
  if (!ownIssuers || GROWING_ATTRIBUTES.includes(name)) return null;

  const verdicts = position.versions.map(({ credential }) => credential.verdict);
  const own = verdicts.find(({ issuer = '' }) => ownIssuers.includes(issuer));
  const [stated = '', ...others] = (own ?? verdicts[0])?.subjects ?? [];
  const answered: Answered = {
    subject: others.length === 0 && cidOfIdentifier(stated) ? stated : namedFile(file).subject,
    attribute: name,
    value: position.value,
    isConfidential: versions.some(({ credential }) => credential.details.encryption),
    signer: own?.issuer,
  };
  const answers = own ? (['Correct'] as const) : (['Confirm', 'Dispute'] as const);
  return (
    <>
      {answers.map((answer) => {
        const title = t(`attest${answer}Of`, { name: revealInvisible(labelOf(name)) });
        const AnswerForm = answer === 'Confirm' ? ConfirmForm : OtherValueForm;
        const draw: Form['draw'] = (close) => <AnswerForm answered={answered} close={close} />;
        return (
          <button
            key={answer}
            type="button"
            class="link details"
            aria-haspopup="dialog"
            aria-label={title}
            onClick={() => open({ title, draw })}
          >
            {t(`attest${answer}`)}
          </button>
        );
      })}
    </>
  );
}
