import type { JSX } from 'preact';
import { splitAtInvisible } from '../../base/invisible.ts';

/** Text from a credential or a page: it cannot reorder its neighbours, and hides nothing. */
export function Untrusted({ text }: { text: string }): JSX.Element {
  return (
    <bdi class="untrusted">
      {splitAtInvisible(text).map((part, index) =>
        index % 2 === 0 ? part : <span class="invisible-character">{part}</span>,
      )}
    </bdi>
  );
}
