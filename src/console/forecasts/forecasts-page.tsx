import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { useSeriesChoices } from '../data/series-keys.js';
import { RecentRuns } from '../runs/run-table.js';
import { useParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { spanOfDays } from '../text/times.js';
import { ChoiceFilter, Filters, TypedFilter } from '../ui/filters.js';
import { Page, Tabs } from '../ui/layout.js';
import { Loaded, Notice } from '../ui/states.js';
import { Pages, PagesFragment } from '../ui/table.js';
import { StartBacktest, StartForecast } from './start.js';
import { ForecastRowFragment, ForecastTable, ModelRowFragment, ModelTable } from './tables.js';

const ForecastsQuery = graphql(
  `
    query Forecasts(
      $portfolio: String!
      $series: String
      $modelId: ID
      $from: DateTime
      $to: DateTime
      $after: String
    ) {
      portfolio(key: $portfolio) {
        forecasts(first: 25, after: $after, series: $series, modelId: $modelId, from: $from, to: $to) {
          nodes {
            ...ForecastRow
          }
          pageInfo {
            ...Pages
          }
        }
      }
    }
  `,
  [ForecastRowFragment, PagesFragment],
);

const ModelsQuery = graphql(
  `
    query Models($portfolio: String!, $after: String) {
      portfolio(key: $portfolio) {
        forecastModels(after: $after) {
          nodes {
            ...ModelRow
          }
          pageInfo {
            ...Pages
          }
        }
      }
    }
  `,
  [ModelRowFragment, PagesFragment],
);

function Forecasts() {
  const { key, timeZone } = usePortfolio();
  const { parameters, addressWith } = useParameters();
  const { series, modelId, fromDay, toDay, after } = parameters;
  const answer = useData(ForecastsQuery, {
    portfolio: key,
    series,
    modelId,
    after,
    ...spanOfDays(fromDay, toDay, timeZone),
  });
  return (
    <div className="card">
      <Filters>
        <ChoiceFilter name="series" label="Series" blank="All" choices={useSeriesChoices()} />
        <TypedFilter name="fromDay" label="From day" type="date" />
        <TypedFilter name="toDay" label="To day" type="date" />
      </Filters>
      {modelId && (
        <Notice tone="info">
          These are the forecasts of one model. <Link href={addressWith({ modelId: null })}>Show all</Link>
        </Notice>
      )}
      <Loaded answer={answer}>
        {({ portfolio }) =>
          portfolio && (
            <>
              <ForecastTable forecasts={portfolio.forecasts.nodes} />
              <Pages pageInfo={portfolio.forecasts.pageInfo} />
            </>
          )
        }
      </Loaded>
    </div>
  );
}

function Models() {
  const answer = useData(ModelsQuery, { portfolio: usePortfolio().key, after: useParameters().parameters.after });
  return (
    <Loaded answer={answer}>
      {({ portfolio }) =>
        portfolio && (
          <div className="card">
            <ModelTable models={portfolio.forecastModels.nodes} />
            <Pages pageInfo={portfolio.forecastModels.pageInfo} />
          </div>
        )
      }
    </Loaded>
  );
}

export function ForecastsPage() {
  const { canPlan } = usePortfolio();
  return (
    <Page
      title="Forecasts"
      about="Each is scored beside persistence, and beside the vendor's forecast where there is one."
      actions={
        canPlan && (
          <>
            <StartBacktest />
            <StartForecast />
          </>
        )
      }
    >
      <Tabs
        tabs={{
          Forecasts: <Forecasts />,
          Models: <Models />,
          Backtests: (
            <div className="card">
              <RecentRuns kind="BACKTEST" />
            </div>
          ),
        }}
      />
    </Page>
  );
}
