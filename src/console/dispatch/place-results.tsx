import { useData } from '../api/use-data.js';
import { allAssets } from '../assets/kinds.js';
import { Chart } from '../charts/chart.js';
import { COLORS } from '../charts/colors.js';
import { timeAxis, type Trace } from '../charts/plot.js';
import { useParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { sum } from '../text/numbers.js';
import { ChoiceFilter, Filters } from '../ui/filters.js';
import { Card } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { OneLineDiagram } from './one-line-diagram.js';
import type { Plan } from './result-query.js';

const PlacesQuery = graphql(`
  query DispatchPlaces($id: ID!) {
    run(id: $id) {
      __typename
      ... on DispatchRun {
        places {
          key
          kind
          assets
          importLimitMw
          exportLimitMw
          flowMw
          lossMw
          curtailedMw
          marginalPrices
          importValuePerMw
          exportValuePerMw
        }
      }
    }
  }
`);

type Run = Extract<ResultOf<typeof PlacesQuery>['run'], { __typename: 'DispatchRun' }>;
export type Place = NonNullable<Run['places']>[number];

export const hasPlaces = ({ schedule }: Plan) => schedule.hvdcLinks.length + schedule.sites.length > 0;

const worthOf = (place: Place) => sum(place.importValuePerMw ?? []) + sum(place.exportValuePerMw ?? []);

function PlaceCharts({ plan, place, name }: { plan: Plan; place: Place; name: string }) {
  const { timeZone, currency } = usePortfolio();
  const x = timeAxis(
    plan.periods.map(({ start }) => start),
    timeZone,
  );
  const limit = { color: COLORS.load, shape: 'step' } as const;
  const flows: Trace[] = [
    { name: 'Flow to the plant', color: COLORS.link, shape: 'bar', values: place.flowMw },
    { name: 'Curtailed due to it', color: COLORS.alarm, shape: 'hatched', values: place.curtailedMw },
    { ...limit, name: 'Export limit', values: place.exportLimitMw },
    { ...limit, name: 'Import limit', dash: 'dashed', values: place.importLimitMw.map((mw) => 0 - mw) },
  ];
  const plantPrices = plan.periods.map(({ marginalPrice }) => marginalPrice);
  return (
    <>
      <Chart title={`Flow of ${name}`} unit="MW" x={x} traces={flows} group="place" />
      {place.marginalPrices && (
        <Chart
          title="Marginal price"
          unit={`${currency}/MWh`}
          x={x}
          group="place"
          traces={[
            { name: `Behind ${name}`, color: COLORS.link, shape: 'step', values: place.marginalPrices },
            { name: 'In the plant', color: COLORS.load, shape: 'step', dash: 'dashed', values: plantPrices },
          ]}
        />
      )}
    </>
  );
}

function Places({ plan, places }: { plan: Plan; places: readonly Place[] }) {
  const { currency } = usePortfolio();
  const { parameters } = useParameters();
  const names = new Map(allAssets(plan.version.assets).map(({ key, name }) => [key, name]));
  const nameOf = (key: string) => names.get(key) ?? key;
  const rows = places.toSorted((a, b) => worthOf(b) - worthOf(a));
  const shown = rows.find(({ key }) => key === parameters.place) ?? rows[0]!;
  const energyMwh = (valuesMw: readonly number[]) => (sum(valuesMw) * plan.stepMinutes) / 60;
  const worth = (title: string, field: 'importValuePerMw' | 'exportValuePerMw') => ({
    title,
    unit: `${currency}/MW`,
    decimals: 2,
    value: (place: Place) => place[field] && sum(place[field]),
  });
  return (
    <>
      <OneLineDiagram plan={plan} places={rows} />
      <div className="card">
        <Filters>
          <ChoiceFilter
            name="place"
            label="Site or link"
            usual={shown.key}
            choices={rows.map(({ key }) => [key, nameOf(key)] as const)}
          />
        </Filters>
        <PlaceCharts plan={plan} place={shown} name={nameOf(shown.key)} />
      </div>
      <Card
        title="What their limits cost"
        color={COLORS.link}
        about="The last two columns are what one more MW of that limit is worth over the whole plan, at the margin."
      >
        <Table
          rows={rows}
          scrolls={rows.length > 12}
          columns={[
            { title: 'Site or link', cell: ({ key }) => nameOf(key) },
            { title: 'Assets', decimals: 0, value: ({ assets }) => assets.length },
            { title: 'Peak import', unit: 'MW', value: ({ flowMw }) => 0 - Math.min(0, ...flowMw) },
            { title: 'Peak export', unit: 'MW', value: ({ flowMw }) => Math.max(0, ...flowMw) },
            { title: 'Losses', unit: 'MWh', value: ({ lossMw }) => energyMwh(lossMw) },
            { title: 'Curtailed due to it', unit: 'MWh', value: ({ curtailedMw }) => energyMwh(curtailedMw) },
            worth('More import', 'importValuePerMw'),
            worth('More export', 'exportValuePerMw'),
          ]}
        />
      </Card>
    </>
  );
}

export function PlaceResults({ runId, plan }: { runId: string; plan: Plan }) {
  return (
    <Loaded answer={useData(PlacesQuery, { id: runId })}>
      {({ run }) => run?.__typename === 'DispatchRun' && run.places && <Places plan={plan} places={run.places} />}
    </Loaded>
  );
}
