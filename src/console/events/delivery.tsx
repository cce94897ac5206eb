import { graphql, type ResultOf } from '../schema/graphql.js';
import { usePortfolio } from '../context/portfolio.js';
import { sentence } from '../text/words.js';
import { Badge } from '../ui/states.js';

export const DeliveryFragment = graphql(`
  fragment Delivery on WebhookDelivery {
    status
    nextAttemptAt
    attempts {
      at
      httpStatus
      error
    }
  }
`);

const TONES = { PENDING: 'warn', DELIVERED: 'good', FAILED: 'bad' } as const;

export function DeliveryState({ delivery }: { delivery: ResultOf<typeof DeliveryFragment> }) {
  const { time } = usePortfolio();
  const { status, nextAttemptAt, attempts } = delivery;
  const error = attempts.at(-1)?.error;
  return (
    <>
      <Badge tone={TONES[status]}>{sentence(status)}</Badge>
      {error && <small>{error}</small>}
      {nextAttemptAt && <small>Due again at {time(nextAttemptAt)}.</small>}
    </>
  );
}
