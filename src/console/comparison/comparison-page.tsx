import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { ask } from '../api/requests.js';
import { useData } from '../api/use-data.js';
import { flowsOf, KINDS, type Flow } from '../assets/kinds.js';
import { Chart } from '../charts/chart.js';
import { nthColor } from '../charts/colors.js';
import { timeAxis } from '../charts/plot.js';
import type { Period } from '../dispatch/result-query.js';
import { runName } from '../runs/run-name.js';
import { useParameters } from '../context/addresses.js';
import { ownedBy, usePortfolio } from '../context/portfolio.js';
import { sum } from '../text/numbers.js';
import { DownloadButton, FileFragment } from '../ui/download.js';
import { ChoiceFilter, Filters } from '../ui/filters.js';
import { Page } from '../ui/layout.js';
import { Empty, Loaded, Messages, NotFound } from '../ui/states.js';
import { ComparisonQuery, type Comparison } from './comparison-query.js';
import { RunDifference } from './run-difference.js';
import { CostTable } from './cost-table.js';

const ComparisonFileQuery = graphql(
  `
    query ComparisonFile($runIds: [ID!]!, $format: FileFormat!) {
      file: comparisonDownload(runIds: $runIds, format: $format) {
        ...File
      }
    }
  `,
  [FileFragment],
);

type Choice = [key: string, title: string, mw: (period: Period) => number];

/** The first flow, with those of its role added and the others taken off. */
const net = (flows: Flow[]) => (period: Period) =>
  sum(flows.map(({ role, total }) => (role === flows[0]!.role ? period[total] : -period[total])));
const inRole = (flows: Flow[], wanted: Flow['role']) => flows.filter(({ role }) => role === wanted);

const FLOWS: Choice[] = [
  ...KINDS.flatMap((kind): Choice[] => {
    const flows = [...inRole(flowsOf(kind), 'supply'), ...inRole(flowsOf(kind), 'draw')];
    const [first, ...others] = flows.flatMap(({ label, reversed }) => (reversed ? [label, reversed.label] : label));
    const title = [first, ...others.map((label) => label.toLowerCase())].join(' less ');
    return first ? [[kind.short.toLowerCase(), title, net(flows)]] : [];
  }),
  ['curtailment', 'Curtailment', net(inRole(KINDS.flatMap(flowsOf), 'unused'))],
  ['load', 'Load', net(inRole(KINDS.flatMap(flowsOf), 'demand'))],
];

function FlowChart({ runs }: Comparison) {
  const { timeZone } = usePortfolio();
  const { parameters } = useParameters();
  const [key, title, mw] = FLOWS.find(([flow]) => flow === parameters.flow) ?? FLOWS[0]!;
  const traces = runs.map((run, index) => ({
    name: runName(run),
    color: nthColor(index),
    shape: 'step' as const,
    dash: index === 0 ? undefined : ('dashed' as const),
    values: run.periods?.map(mw) ?? [],
  }));
  return (
    <div className="card">
      <Filters>
        <ChoiceFilter
          name="flow"
          label="Show"
          usual={key}
          choices={FLOWS.map(([flow, label]) => [flow, label] as const)}
        />
      </Filters>
      <Chart
        title={title}
        unit="MW"
        x={timeAxis(runs[0]?.periods?.map(({ start }) => start) ?? [], timeZone)}
        traces={traces}
      />
    </div>
  );
}

function Compared({ runIds }: { runIds: string[] }) {
  const { key } = usePortfolio();
  return (
    <Loaded answer={useData(ComparisonQuery, { runIds })}>
      {({ runComparison: comparison }) =>
        !ownedBy(key, comparison.runs[0]!) ? (
          <NotFound what="baseline" />
        ) : (
          <>
            <Messages messages={comparison.flags.map(({ message }) => message)} />
            <CostTable {...comparison} />

            {comparison.differences.map((difference) => (
              <RunDifference
                key={difference.run.id}
                difference={difference}
                name={runName(comparison.runs.find(({ id }) => id === difference.run.id)!)}
              />
            ))}
            {comparison.flags.every(({ code }) => code === 'DIFFERENT_COST_BASIS') && <FlowChart {...comparison} />}
          </>
        )
      }
    </Loaded>
  );
}

export function ComparisonPage() {
  const { path } = usePortfolio();
  const runIds = useParameters().parameters.runs?.split(',') ?? [];
  const enough = runIds.length > 1;
  return (
    <Page
      title="Comparison"
      about="Each difference is the run less the baseline."
      actions={
        enough && (
          <DownloadButton what="the comparison" table={(format) => ask(ComparisonFileQuery, { runIds, format })} />
        )
      }
    >
      {enough ? (
        <Compared runIds={runIds} />
      ) : (
        <Empty>
          Tick two or more dispatches in <Link href={path('runs')}>the list of runs</Link>.
        </Empty>
      )}
    </Page>
  );
}
