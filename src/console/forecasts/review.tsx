import { graphql, type ResultOf } from '../schema/graphql.js';
import { usePortfolio } from '../context/portfolio.js';
import { count, fixed } from '../text/numbers.js';
import { Card, Facts } from '../ui/layout.js';

export const ReviewFragment = graphql(`
  fragment Review on Forecast {
    inServiceShare
    review {
      days
      bandFactor
      linearWeight
      losesToBaseline
      levelChange {
        since
        factor
      }
    }
  }
`);

const percent = (share: number) => `${fixed(100 * share, 0)}%`;

export function Review({ forecast: { review, inServiceShare } }: { forecast: ResultOf<typeof ReviewFragment> }) {
  const { time } = usePortfolio();
  if (!review && !inServiceShare) return null;
  const [least, most] = [Math.min(...(inServiceShare ?? [])), Math.max(...(inServiceShare ?? []))];
  const change = review?.levelChange;
  return (
    <Card title="Adapted to the last weeks and the plant in service">
      <Facts
        entries={[
          inServiceShare && [
            'In service',
            least === most ? percent(least) : `${percent(least)} to ${percent(most)}`,
            'The forecast allows for it',
          ],
          review && [
            'Level',
            change ? `${percent(change.factor)} of the usual` : 'As usual',
            change && `Since ${time(change.since)}`,
          ],
          review && ['Width of the band', percent(review.bandFactor), 'Of that in training'],
          review?.linearWeight != null && [
            'Weights',
            `${percent(1 - review.linearWeight)} network`,
            `${percent(review.linearWeight)} linear expert`,
          ],
          review && [
            'Against the baselines',
            review.losesToBaseline ? 'Has begun to lose' : review.days === 0 ? 'Not yet judged' : 'No clear loss',
            `On ${count(review.days, 'day')} since training`,
          ],
        ]}
      />
    </Card>
  );
}
