import { graphql } from '../schema/graphql.js';
import { ask } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { usePortfolio } from '../context/portfolio.js';
import { count, exact, fixed } from '../text/numbers.js';
import { DownloadButton, FileFragment } from '../ui/download.js';
import { Card, Facts, Page } from '../ui/layout.js';
import { Empty, Loaded, NotFound } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { CoverageFragment } from './coverage.js';
import { CutoffNotice, useCutoff } from './cutoff.js';
import { EditSeries, SiteFragment } from './edit-series.js';
import { SeriesNameFragment } from './series-name.js';
import { SeriesPlot } from './series-plot.js';

const SeriesQuery = graphql(
  `
    query Series($portfolio: String!, $key: String!, $asOf: DateTime, $recordedThrough: Int) {
      portfolio(key: $portfolio) {
        series(key: $key) {
          ...SeriesName
          stepMinutes
          finestStepMinutes
          ...Site
          coverage(asOf: $asOf, recordedThrough: $recordedThrough) {
            ...Coverage
          }
          writes(first: 20) {
            nodes {
              recordedAt
              source
              valueCount
              author {
                name
              }
            }
          }
        }
      }
    }
  `,
  [SeriesNameFragment, SiteFragment, CoverageFragment],
);

const SeriesFileQuery = graphql(
  `
    query SeriesFile(
      $portfolio: String!
      $key: String!
      $format: FileFormat!
      $stepMinutes: Int
      $asOf: DateTime
      $recordedThrough: Int
    ) {
      file: seriesDownload(
        portfolio: $portfolio
        series: [$key]
        format: $format
        stepMinutes: $stepMinutes
        asOf: $asOf
        recordedThrough: $recordedThrough
      ) {
        ...File
      }
    }
  `,
  [FileFragment],
);

export function SeriesPage({ id: key }: { id: string }) {
  const { key: portfolio, time } = usePortfolio();
  const cutoff = useCutoff();
  return (
    <Loaded answer={useData(SeriesQuery, { portfolio, key, ...cutoff })}>
      {(data) => {
        const series = data.portfolio?.series;
        if (!series) return <NotFound what="series" />;
        const { start, end, valueCount, missingCount, gapCount, gaps } = series.coverage;
        return (
          <Page
            title={series.name}
            about={
              <>
                Series <code>{key}</code>
              </>
            }
            actions={
              <>
                <EditSeries series={series} />
                {start && (
                  <DownloadButton
                    what="the series"
                    table={(format) =>
                      ask(SeriesFileQuery, { portfolio, key, format, stepMinutes: series.finestStepMinutes, ...cutoff })
                    }
                  />
                )}
              </>
            }
          >
            <CutoffNotice />
            <div className="card">
              <Facts
                entries={[
                  !!start && !!end && ['Covers', time(start), `until ${time(end)}`],
                  [
                    'Values',
                    fixed(valueCount, 0),
                    `Every ${series.stepMinutes} min${series.unit && `, in ${series.unit}`}`,
                  ],
                  series.finestStepMinutes < series.stepMinutes && [
                    'Finest step',
                    `${series.finestStepMinutes} min`,
                    'The chart and downloads have this step',
                  ],
                  ['Missing', fixed(missingCount, 0), gapCount > 0 && `In ${count(gapCount, 'gap')}`],
                  series.capacity !== null && ['Capacity', exact(series.capacity, series.unit)],
                  series.latitude !== null && ['Position', `${exact(series.latitude)}°N, ${exact(series.longitude)}°E`],
                  series.tiltDegrees !== null && [
                    'Panels',
                    `Tilted by ${exact(series.tiltDegrees)}°`,
                    `Facing ${exact(series.azimuthDegrees)}° from north`,
                  ],
                ]}
              />
            </div>
            <div className="card">
              {start && end ? (
                <SeriesPlot series={series} start={start} end={end} gaps={gaps} />
              ) : (
                <Empty>It has no values yet.</Empty>
              )}
            </div>
            <div className="columns">
              <Card title="Gaps" about={gapCount > gaps.length && `The first ${gaps.length}.`}>
                <Table
                  rows={gaps}
                  scrolls
                  empty="It has no gaps."
                  columns={[
                    { title: 'From', cell: (gap) => time(gap.start) },
                    { title: 'Until', cell: (gap) => time(gap.end) },
                    { title: 'Periods', decimals: 0, value: ({ periodCount }) => periodCount },
                  ]}
                />
              </Card>
              <Card title="Latest writes">
                <Table
                  rows={series.writes.nodes}
                  scrolls
                  columns={[
                    { title: 'Recorded', look: 'nowrap', cell: ({ recordedAt }) => time(recordedAt) },
                    { title: 'Source', cell: ({ source }) => source },
                    { title: 'By', cell: ({ author }) => author.name },
                    { title: 'Values', decimals: 0, value: (write) => write.valueCount },
                  ]}
                />
              </Card>
            </div>
          </Page>
        );
      }}
    </Loaded>
  );
}
