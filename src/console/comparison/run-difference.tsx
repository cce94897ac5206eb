import { AssetChanges } from '../assets/changes.js';
import { describe } from '../assets/describe.js';
import { Source } from '../dispatch/provenance.js';
import { usePortfolio } from '../context/portfolio.js';
import { fixed, money, NO_VALUE, signed } from '../text/numbers.js';
import { Card, Hash } from '../ui/layout.js';
import { Notice } from '../ui/states.js';
import { Table } from '../ui/table.js';
import type { Difference } from './comparison-query.js';

/** Differences that round to nothing in the table. */
const NOISE_MWH = 0.0005;
const NOISE_COST = 0.005;

type InputChange = NonNullable<Difference['inputs']['series']>[number];

const source = (side: InputChange['before']) =>
  side ? (
    <>
      <Source source={side} /> <Hash value={side.valuesHash} />
    </>
  ) : (
    NO_VALUE
  );

function Verdict({ totalCost, beyondGap }: Difference) {
  const { currency } = usePortfolio();
  if (totalCost === null) return null;
  if (Math.abs(totalCost) < NOISE_COST) return <Notice tone="plain">It costs the same as the baseline.</Notice>;
  return (
    <Notice tone={beyondGap ? 'info' : 'warn'}>
      It costs{' '}
      <strong>
        {money(Math.abs(totalCost), currency)} {totalCost < 0 ? 'less' : 'more'}
      </strong>{' '}
      than the baseline.{' '}
      {beyondGap
        ? 'Better solving cannot reverse that.'
        : 'That is within the gap, so it may come from the search alone. Solve both with the exact method to be sure.'}
    </Notice>
  );
}

export function RunDifference({ difference, name }: { difference: Difference; name: string }) {
  const { timeZone } = usePortfolio();
  const { assets, settings, series, models } = difference.inputs;
  const sources = [
    ...new Map(
      [...(series ?? []), ...(models ?? [])].map((change) => [`${change.asset} ${change.field}`, change]),
    ).values(),
  ];
  const others = [
    ...settings.map(({ field, before, after }) => ({
      what: field,
      before: describe(before, timeZone),
      after: describe(after, timeZone),
    })),
    ...sources.map(({ asset, field, before, after }) => ({
      what: `${asset}: ${field}`,
      before: source(before),
      after: source(after),
    })),
  ];
  const moved = (difference.schedules ?? []).filter(({ differenceMwh }) => Math.abs(differenceMwh) >= NOISE_MWH);
  return (
    <Card title={`${name} against the baseline`}>
      <Verdict {...difference} />
      <div className="columns">
        <div className="stack">
          <h3>What differed in the inputs</h3>
          <AssetChanges changes={assets} empty="The assets are the same." />
          {others.length > 0 ? (
            <Table
              rows={others}
              scrolls
              columns={[
                { title: 'Setting or data', cell: ({ what }) => what },
                { title: 'Before', cell: ({ before }) => before },
                { title: 'After', cell: ({ after }) => after },
              ]}
            />
          ) : (
            <p className="muted">The settings {series && 'and the data '}are the same.</p>
          )}
        </div>
        {difference.schedules && (
          <div className="stack">
            <h3>Energy that differed</h3>
            <Table
              rows={moved}
              scrolls
              empty="Every asset has the same energy in total, although its timing may differ."
              columns={[
                {
                  title: 'Asset',
                  cell: ({ asset, label }) => (
                    <>
                      {asset} <span className="muted">{label}</span>
                    </>
                  ),
                },
                { title: 'Baseline', unit: 'MWh', decimals: 3, value: ({ baselineMwh }) => baselineMwh },
                { title: 'This run', unit: 'MWh', decimals: 3, value: ({ runMwh }) => runMwh },
                {
                  title: 'Difference',
                  unit: 'MWh',
                  look: 'number',
                  cell: ({ differenceMwh }) => signed(fixed(differenceMwh, 3)),
                },
              ]}
            />
          </div>
        )}
      </div>
    </Card>
  );
}
