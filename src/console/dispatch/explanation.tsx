import type { Schema } from '../api/graphql.js';
import { usePortfolio } from '../shell/portfolio.js';
import { Card } from '../ui/layout.js';
import { Table } from '../ui/table.js';
import type { Result } from './result-query.js';

const TROUBLES: Record<Schema<'ShortfallKind'>, string> = {
  SUPPLY: 'Too little supply',
  SURPLUS: 'Too much supply',
  RESERVE: 'Too little reserve',
  ASSET: "An asset's own limits",
};

export function Explanation({
  explanation: { proven, shortfalls },
}: {
  explanation: NonNullable<Result['explanation']>;
}) {
  const { time } = usePortfolio();
  return (
    <Card
      title="Why there is no schedule"
      about={
        proven ? 'It is proven that none can meet all the limits.' : 'The search found none, although one may exist.'
      }
    >
      <Table
        rows={shortfalls}
        scrolls
        empty="No single period can be blamed."
        columns={[
          { title: 'Period', look: 'nowrap', cell: ({ start }) => time(start) },
          { title: 'Trouble', look: 'nowrap', cell: ({ kind }) => TROUBLES[kind] },
          { title: 'By', unit: 'MW', value: ({ amountMw }) => amountMw },
          { title: 'Limits that bind', cell: ({ limits }) => limits.map(({ description }) => description).join('; ') },
        ]}
      />
    </Card>
  );
}
