import { COLORS } from '../charts/colors.js';
import { CASH_CATEGORIES, UNPAID_CATEGORIES } from '../generated/asset-kinds.js';
import { usePortfolio } from '../context/portfolio.js';
import { money } from '../text/numbers.js';
import { Card } from '../ui/layout.js';
import { Bar, Table } from '../ui/table.js';
import type { Costs } from './result-query.js';

export const SIGN_NOTE = 'Income is negative. Sales at a negative price are a cost.';

export function CostCard({ title, costs }: { title: string; costs: Costs }) {
  const { currency } = usePortfolio();
  const parts = (categories: readonly (typeof CASH_CATEGORIES | typeof UNPAID_CATEGORIES)[number][]) =>
    categories
      .map(({ name, label, color }) => ({ label, color: COLORS[color], cost: costs.byCategory[name] }))
      .filter(({ cost }) => cost !== 0);
  const rows: { label: string; cost: number; color?: string }[] = [
    ...parts(CASH_CATEGORIES),
    { label: 'Cash', cost: costs.cash },
    ...parts(UNPAID_CATEGORIES),
    { label: 'Cash and penalties', cost: costs.cash + costs.penalties },
  ];
  const among = rows.filter(({ color }) => color).map(({ cost }) => cost);
  return (
    <Card title={title} about={SIGN_NOTE}>
      <Table
        rows={rows}
        columns={[
          { title: 'Cause', cell: ({ label, color }) => (color ? label : <strong>{label}</strong>) },
          {
            title: 'Size',
            look: 'wide',
            cell: ({ cost, color }) => color && <Bar value={cost} among={among} color={color} />,
          },
          {
            title: 'Cost',
            unit: currency,
            look: 'number',
            cell: ({ cost, color }) => (color ? money(cost) : <strong>{money(cost)}</strong>),
          },
        ]}
      />
    </Card>
  );
}
