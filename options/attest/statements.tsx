import type { ComponentChildren, JSX } from 'preact';
import { t } from '../../src/i18n/text.ts';
import { Icon } from '../../src/ui/controls/icon.tsx';
import { AttributeLabel } from '../../src/ui/evidence/attribute-label.tsx';
import { ValueView } from '../../src/ui/evidence/value.tsx';
import type { Said } from './typed-claim.ts';

/** Claims exactly as they will be signed. `tick` gives each a checkbox. */
export function Statements<Claim extends Said>(props: {
  claims: Claim[];
  tick?: (claim: Claim) => ComponentChildren;
}): JSX.Element {
  return (
    <dl class="statements">
      {props.claims.map((claim) => (
        <div key={claim.attribute}>
          <dt>
            {props.tick?.(claim)}
            <AttributeLabel name={claim.attribute} />
          </dt>
          <dd>
            <ValueView value={claim.value} attribute={claim.attribute} exact />{' '}
            {claim.seal && (
              <span class="badge">
                <Icon name="lock" />
                {t('sealBadge')}
              </span>
            )}
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function ToBeSigned({ children }: { children: ComponentChildren }): JSX.Element {
  return (
    <section class="stack tight to-be-signed" aria-label={t('attestPreview')}>
      <h3>{t('attestPreview')}</h3>
      {children}
      <p class="muted small">{t('attestPreviewHint')}</p>
    </section>
  );
}
