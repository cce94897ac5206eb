import type { Schema } from '../schema/graphql.js';
import type { DispatchHead } from '../runs/run-query.js';
import { usePortfolio } from '../context/portfolio.js';
import { Card } from '../ui/layout.js';
import { Notice } from '../ui/states.js';
import { Table } from '../ui/table.js';

const TROUBLES: Record<Schema<'ShortfallKind'>, string> = {
  SUPPLY: 'Too little supply',
  SURPLUS: 'Too much supply',
  RESERVE: 'Too little reserve',
  ASSET: "An asset's own limits",
};

export function Explanation({
  explanation: { proven, shortfalls },
}: {
  explanation: NonNullable<DispatchHead['explanation']>;
}) {
  const { time } = usePortfolio();
  if (shortfalls.length === 0) return null;
  return (
    <>
      <Notice tone="bad">
        {proven ? (
          <>
            <strong>Infeasible.</strong> It is proven that no schedule can meet all the limits.
          </>
        ) : (
          <>
            <strong>No schedule was found,</strong> although one may exist.
          </>
        )}
      </Notice>
      <Card title="Where the limits cannot be met">
        <Table
          rows={shortfalls}
          scrolls={shortfalls.length > 5}
          columns={[
            { title: 'Period', look: 'nowrap', cell: ({ start }) => time(start) },
            { title: 'Trouble', look: 'nowrap', cell: ({ kind }) => TROUBLES[kind] },
            { title: 'By', unit: 'MW', value: ({ amountMw }) => amountMw },
            {
              title: 'Limits that bind',
              cell: ({ limits }) => (
                <ul className="limits">
                  {limits.map(({ key, description }, index) => (
                    <li key={index}>
                      <strong>{key}</strong> {description}
                    </li>
                  ))}
                </ul>
              ),
            },
          ]}
        />
      </Card>
    </>
  );
}
