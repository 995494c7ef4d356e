import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { t } from '../../src/i18n/text.ts';
import { ask, askAgainIfStopped } from '../../src/messaging/worker.ts';
import { ErrorNotice } from '../../src/ui/controls/notice.tsx';
import { Progress } from '../../src/ui/controls/progress.tsx';
import { useAction } from '../../src/ui/hooks/use-action.ts';
import { Decision } from './decision.tsx';
import { OfferReview } from './offer-review.tsx';
import { QueryReview } from './query-review.tsx';

/** Loaded once, so that the list cannot change beneath the user's hand. */
export function RequestReview({ id }: { id: string }): JSX.Element {
  const {
    run,
    result: review,
    error,
  } = useAction(() => askAgainIfStopped('reviewRequest', { id }));
  useEffect(run, []);
  if (review && 'offered' in review) return <OfferReview id={id} {...review} />;
  if (review) return <QueryReview id={id} {...review} />;
  const cancel = (): void => void ask('declineRequest', { id });
  // No Decline while it loads: the button would move, and lose a click that was on its way.
  return (
    <>
      <div class="consent-body">
        {error ? (
          <ErrorNotice error={error} />
        ) : (
          <Progress label={t('consentLooking')} onCancel={cancel} />
        )}
      </div>
      {error !== undefined && <Decision id={id} />}
    </>
  );
}
