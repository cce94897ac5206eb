import { useLayoutEffect } from 'react';
import { Route, Switch } from 'wouter';
import { readTimesIn } from '../api/reword.js';
import { useData } from '../api/use-data.js';
import { AuditPage } from '../audit/audit-page.js';
import { ComparisonPage } from '../comparison/comparison-page.js';
import { DataPage } from '../data/data-page.js';
import { ImportPage } from '../data/import-page.js';
import { SeriesPage } from '../data/series-page.js';
import { EventsPage } from '../events/events-page.js';
import { WebhookPage } from '../events/webhook-page.js';
import { WebhooksPage } from '../events/webhooks-page.js';
import { FeedPage } from '../feeds/feed-page.js';
import { FeedsPage } from '../feeds/feeds-page.js';
import { ForecastPage } from '../forecasts/forecast-page.js';
import { ForecastsPage } from '../forecasts/forecasts-page.js';
import { ModelPage } from '../forecasts/model-page.js';
import { MarketsPage } from '../markets/markets-page.js';
import { RoutinePage } from '../routines/routine-page.js';
import { RoutinesPage } from '../routines/routines-page.js';
import { RunPage } from '../run-pages/run-page.js';
import { RunsPage } from '../run-pages/runs-page.js';
import { ScenarioPage } from '../scenarios/scenario-page.js';
import { ScenariosPage } from '../scenarios/scenarios-page.js';
import { StudiesPage } from '../studies/studies-page.js';
import { StudyPage } from '../studies/study-page.js';
import { Loaded, NotFound } from '../ui/states.js';
import { fromSegment } from '../context/addresses.js';
import { Frame } from './frame.js';
import { PortfolioContext, PortfolioQuery } from '../context/portfolio.js';

const LISTS = {
  '': ScenariosPage,
  runs: RunsPage,
  compare: ComparisonPage,
  markets: MarketsPage,
  routines: RoutinesPage,
  studies: StudiesPage,
  forecasts: ForecastsPage,
  data: DataPage,
  import: ImportPage,
  feeds: FeedsPage,
  events: EventsPage,
  webhooks: WebhooksPage,
};
const DETAILS = {
  scenarios: ScenarioPage,
  runs: RunPage,
  routines: RoutinePage,
  studies: StudyPage,
  forecasts: ForecastPage,
  models: ModelPage,
  data: SeriesPage,
  feeds: FeedPage,
  webhooks: WebhookPage,
};

export function PortfolioRoutes({ portfolioKey }: { portfolioKey: string }) {
  const answer = useData(PortfolioQuery, { key: portfolioKey });
  const timeZone = answer.data?.portfolio?.timeZone;
  useLayoutEffect(() => readTimesIn(timeZone), [timeZone]);
  return (
    <PortfolioContext.Provider value={answer.data?.portfolio ?? null}>
      <Frame>
        <Loaded answer={answer} quiet>
          {({ portfolio }) =>
            portfolio ? (
              <Switch>
                {Object.entries(LISTS).map(([path, List]) => (
                  <Route key={path} path={`/portfolios/:key/${path}`}>
                    <List />
                  </Route>
                ))}
                {Object.entries(DETAILS).map(([path, Detail]) => (
                  <Route<{ id: string }> key={path} path={`/portfolios/:key/${path}/:id`}>
                    {({ id }) => <Detail key={id} id={fromSegment(id)} />}
                  </Route>
                ))}
                <Route path="/portfolios/:key/audit">
                  <AuditPage portfolio={portfolio.key} timeZone={portfolio.timeZone} />
                </Route>
                <Route>
                  <NotFound what="page" />
                </Route>
              </Switch>
            ) : (
              <NotFound what="portfolio" />
            )
          }
        </Loaded>
      </Frame>
    </PortfolioContext.Provider>
  );
}
