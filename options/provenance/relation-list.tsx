import type { JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { useShowMore } from '../../src/ui/controls/show-more.tsx';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { SignerName } from '../../src/ui/evidence/signer-name.tsx';
import { IngredientBadges } from '../media/origins.tsx';
import { go } from '../router.ts';
import { type Lineage, voicesOf } from './lineage.ts';
import { relationText } from './relation-text.ts';

/** The graph in words, for keyboards and screen readers, and for what is too large to draw. */
export function RelationList({ lineage }: { lineage: Lineage }): JSX.Element {
  const [shown, more] = useShowMore(lineage.edges);
  return (
    <>
      <ul class="list card" aria-label={t('provenanceRelations')}>
        {shown.map((edge, index) => (
          <li key={index} class="stack tight">
            <p>
              <FileMention lineage={lineage} file={edge.parent} />{' '}
              <span class="muted">{t('provenanceParentOf')}</span>{' '}
              <FileMention lineage={lineage} file={edge.child} />
            </p>
            {voicesOf(edge).map(({ credential, worth }) => (
              <p key={credential.id} class="row wrap small muted">
                <strong>
                  <Untrusted text={relationText(edge, lineage)} />
                </strong>
                <SignerName verdict={credential.verdict} editable />
                {worth !== 'counts' && (
                  <span class="badge caution">
                    {t(worth === 'distrusted' ? 'timelineUncounted' : `provenance_${worth}`)}
                  </span>
                )}
              </p>
            ))}
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}

function FileMention({ lineage, file }: { lineage: Lineage; file: string }): JSX.Element {
  if (file === lineage.start) return <strong>{t('provenanceThisFile')}</strong>;
  const ingredient = lineage.ingredients?.get(file);
  if (ingredient) {
    return (
      <>
        <Untrusted text={ingredient.title ?? t('libraryUnnamedFile')} />{' '}
        <IngredientBadges ingredient={ingredient} />
      </>
    );
  }
  const held = lineage.held.get(file);
  return (
    <>
      <button
        type="button"
        class={held?.name ? 'link' : 'link mono'}
        title={file}
        onClick={() => go({ view: 'library', file, provenance: true })}
      >
        <Untrusted text={held?.name ?? file} />
      </button>{' '}
      {!held && <span class="badge">{t('provenanceNotHeld')}</span>}
    </>
  );
}
