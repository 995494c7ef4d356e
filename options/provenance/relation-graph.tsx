import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { revealInvisible } from '../../src/base/invisible.ts';
import { t } from '../../src/i18n/text.ts';
import { Untrusted } from '../../src/ui/controls/untrusted.tsx';
import { signerText } from '../../src/ui/evidence/signer-chip.tsx';
import { useSigners } from '../../src/ui/hooks/signers.ts';
import { IngredientBadges } from '../media/origins.tsx';
import { SmallThumbnail } from '../media/thumbnail.tsx';
import { go } from '../router.ts';
import type { Box, Drawing } from './layout.ts';
import { type Edge, type Lineage, voicesOf } from './lineage.ts';
import { relationText } from './relation-text.ts';

const inPixels = (box: Partial<Box>): Record<string, string> =>
  Object.fromEntries(Object.entries(box).map(([side, length]) => [side, `${length}px`]));

export function RelationGraph(props: { lineage: Lineage; drawing: Drawing }): JSX.Element {
  const { lineage, drawing } = props;
  const { width, height, nodes, arrows } = drawing;
  const frame = useRef<HTMLDivElement>(null);
  const { left = 0, top = 0, width: across = 0 } = nodes[0]?.box ?? {};
  useLayoutEffect(() => {
    const { clientWidth = 0, clientHeight = 0 } = frame.current ?? {};
    frame.current?.scrollTo(left + (across - clientWidth) / 2, top - clientHeight / 2);
  }, [left, top]);

  return (
    <div
      ref={frame}
      class="card relation-graph"
      role="group"
      tabIndex={0}
      aria-label={t('provenanceGraphLabel')}
    >
      <div style={inPixels({ width, height })}>
        <svg width={width} height={height} aria-hidden="true">
          <marker
            id="arrowhead"
            viewBox="0 0 8 8"
            refX="8"
            refY="4"
            markerWidth="6"
            markerHeight="6"
            orient="auto"
          >
            <path d="M0 0L8 4L0 8z" />
          </marker>
          {arrows.map(({ edge, path }, index) => (
            <path
              key={index}
              d={path}
              class={edge.fact ? 'arrow' : 'arrow doubtful'}
              marker-end="url(#arrowhead)"
            />
          ))}
        </svg>
        {nodes.map(({ key, box }) => (
          <FileNode key={key} lineage={lineage} file={key} box={box} />
        ))}
        {arrows.map(({ edge, label }, index) => (
          <ArrowLabel key={index} edge={edge} relation={relationText(edge, lineage)} box={label} />
        ))}
      </div>
    </div>
  );
}

function FileNode(props: { lineage: Lineage; file: string; box: Box }): JSX.Element {
  const { lineage, file, box } = props;
  const ingredient = lineage.ingredients?.get(file);
  if (ingredient) {
    const { credentialId, thumbnail, title = t('libraryUnnamedFile') } = ingredient;
    return (
      <div class="node ingredient" style={inPixels(box)} title={revealInvisible(title)}>
        {thumbnail && <SmallThumbnail id={credentialId} name={thumbnail} />}
        <div class="grow">
          <p class="truncate">
            <Untrusted text={title} />
          </p>
          <p class="truncate">
            <IngredientBadges ingredient={ingredient} />
          </p>
        </div>
      </div>
    );
  }
  const held = lineage.held.get(file);
  const isStart = file === lineage.start;
  return (
    <button
      type="button"
      class={held ? 'node' : 'node absent'}
      style={inPixels(box)}
      title={file}
      aria-current={isStart || undefined}
      onClick={() => isStart || go({ view: 'library', file, provenance: true })}
    >
      <span class="name">
        <Untrusted text={held?.name ?? t(held ? 'libraryUnnamedFile' : 'provenanceNotHeld')} />
      </span>
      {!held?.name && <span class="mono muted">…{file.slice(-12)}</span>}
    </button>
  );
}

function ArrowLabel(props: { edge: Edge; relation: string; box: Box }): JSX.Element {
  const { edge, relation, box } = props;
  const signers = useSigners();
  const voices = voicesOf(edge);
  const names = voices.map(({ credential: { verdict }, worth }) => {
    const { issuer = '' } = verdict;
    if (worth !== 'counts') return t(`provenance_${worth}`);
    return signerText(issuer, signers, verdict.signer);
  });
  const by = [...new Set(names)].join(', ');
  return (
    <div class="arrow-label" style={inPixels(box)} title={revealInvisible(`${relation}: ${by}`)}>
      <strong class="truncate">
        <Untrusted text={relation} />
      </strong>
      <span class={edge.fact ? 'truncate muted' : 'truncate doubt'}>
        <Untrusted text={by} />
      </span>
    </div>
  );
}
