import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { usePortfolio } from '../context/portfolio.js';
import { exact } from '../text/numbers.js';
import { Card } from '../ui/layout.js';
import { Badge, Messages } from '../ui/states.js';
import { Table } from '../ui/table.js';

export const ReportFragment = graphql(`
  fragment Report on ImportReport {
    dryRun
    changed
    stepMinutes
    start
    last
    warnings
    notes
    columns {
      name
      fileUnit
      seriesKey
      isNewSeries
      unit
      missing
      min
      max
      firstValues
      added
      revised
      unchanged
    }
  }
`);

export type Report = ResultOf<typeof ReportFragment>;

export function ImportReport({ report }: { report: Report }) {
  const { path, time } = usePortfolio();
  return (
    <Card
      title="How the file is read"
      about={`Intervals of ${report.stepMinutes} min. The first starts at ${time(report.start)}, the last at ${time(report.last)}.`}
    >
      <Messages messages={report.warnings} />
      <Table
        rows={report.columns}
        scrolls={report.columns.length > 12}
        columns={[
          {
            title: 'Series',
            cell: ({ name, seriesKey, isNewSeries }) => (
              <>
                {report.dryRun ? seriesKey : <Link href={path('data', seriesKey)}>{seriesKey}</Link>}{' '}
                {isNewSeries && <Badge tone="info">New</Badge>}
                {name !== seriesKey && <small>From the column {name}</small>}
              </>
            ),
          },
          {
            title: 'Unit',
            cell: ({ unit, fileUnit }) =>
              fileUnit && fileUnit !== unit ? `${unit}, from ${fileUnit}` : unit || 'None',
          },
          {
            title: 'First values',
            cell: ({ firstValues }) =>
              firstValues
                .slice(0, 3)
                .map((value) => exact(value))
                .join('\u00a0· '),
          },
          { title: 'Lowest', look: 'number', cell: ({ min }) => exact(min) },
          { title: 'Highest', look: 'number', cell: ({ max }) => exact(max) },
          { title: 'Missing', decimals: 0, value: ({ missing }) => missing },
          { title: 'New', decimals: 0, value: ({ added }) => added },
          { title: 'Revised', decimals: 0, value: ({ revised }) => revised },
          { title: 'Unchanged', decimals: 0, value: ({ unchanged }) => unchanged },
        ]}
      />
      <Messages tone="plain" messages={report.notes} />
    </Card>
  );
}
