import { Link } from 'wouter';
import { nthColor } from '../charts/colors.js';
import { costBasis } from '../runs/cost-basis.js';
import { SIGN_NOTE } from '../dispatch/costs.js';
import { runName } from '../runs/run-name.js';
import { CASH_CATEGORIES } from '../generated/asset-kinds.js';
import { portfolioPath } from '../context/addresses.js';
import { fixed, signed } from '../text/numbers.js';
import { METHODS } from '../text/words.js';
import { Card, Swatch } from '../ui/layout.js';
import { Table, type Column } from '../ui/table.js';
import type { Comparison, Difference } from './comparison-query.js';

interface Row {
  label: string;
  /** Money unless it is given. */
  unit?: string;
  strong?: boolean;
  of: (
    figures: Pick<Difference, 'totalCost' | 'costs' | 'curtailment' | 'emissionsTonnes'> & { gap?: number | null },
  ) => number | null | undefined;
}

const ROWS: Row[] = [
  ...CASH_CATEGORIES.map(({ name, label }): Row => ({ label, of: ({ costs }) => costs?.byCategory[name] })),
  { label: 'Cash', strong: true, of: ({ costs }) => costs?.cash },
  { label: 'Penalties, not paid', of: ({ costs }) => costs?.penalties },
  { label: 'Total cost', strong: true, of: ({ totalCost }) => totalCost },
  { label: 'Gap to the bound', of: ({ gap }) => gap },
  { label: 'Curtailed', unit: 'MWh', strong: true, of: ({ curtailment }) => curtailment?.total.curtailedMwh },
  { label: 'Emissions', unit: 't', of: ({ emissionsTonnes }) => emissionsTonnes },
];

export function CostTable({ runs, differences }: Comparison) {
  const columns = runs.flatMap((run, index): (Column<Row> | false)[] => {
    const difference = differences.find((each) => each.run.id === run.id);
    const cell =
      (figures: Parameters<Row['of']>[0], write = (text: string) => text) =>
      ({ of, unit, strong }: Row) => {
        const text = write(fixed(of(figures), unit ? 3 : 2, unit ?? run.currency));
        return strong ? <strong>{text}</strong> : text;
      };
    const title = (
      <>
        <Swatch color={nthColor(index)} />
        <Link href={portfolioPath(run.portfolio.key, 'runs', run.id)}>{runName(run)}</Link>

        <div className="nowrap">
          <small>{run.day}</small>
        </div>
        <small>{[index === 0 && 'Baseline', METHODS[run.method], costBasis(run)].filter(Boolean).join(' · ')}</small>
      </>
    );
    return [
      { title, look: 'number', cell: cell(run) },
      difference !== undefined && { title: 'Difference', look: 'number', cell: cell(difference, signed) },
    ];
  });
  const rows = ROWS.filter(({ strong, of }) => strong || runs.some((run) => of(run)));
  return (
    <Card title="Side by side" about={SIGN_NOTE}>
      <Table
        rows={rows}
        columns={[
          { title: 'Figure', look: 'nowrap', cell: ({ label, strong }) => (strong ? <strong>{label}</strong> : label) },
          ...columns,
        ]}
      />
    </Card>
  );
}
