import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { SeriesNameFragment } from '../data/series-name.js';
import { usePortfolio } from '../context/portfolio.js';
import { dayOf, formatDay } from '../text/times.js';
import { Card, Page } from '../ui/layout.js';
import { Empty, Loaded, Messages, NotFound } from '../ui/states.js';
import { CurvesFragment, ForecastChart, TargetsFragment } from './forecast-chart.js';
import { Learning, LearningFragment } from './learning.js';
import { ModelLink, ModelNameFragment } from './model-name.js';
import { Review, ReviewFragment } from './review.js';
import { BaselineBadge, ForecastScoresFragment, ScoreTable } from './scores.js';

const ForecastQuery = graphql(
  `
    query Forecast($portfolio: String!, $id: ID!) {
      portfolio(key: $portfolio) {
        forecast(id: $id) {
          ...Curves
          ...Review
          start
          issuedAt
          warnings
          series {
            ...SeriesName
          }
          model {
            ...ModelName
            ...Targets
            ...Learning
          }
          scores {
            ...ForecastScores
          }
        }
      }
    }
  `,
  [
    CurvesFragment,
    ReviewFragment,
    SeriesNameFragment,
    ModelNameFragment,
    TargetsFragment,
    LearningFragment,
    ForecastScoresFragment,
  ],
);

export function ForecastPage({ id }: { id: string }) {
  const { key, timeZone, time } = usePortfolio();
  return (
    <Loaded answer={useData(ForecastQuery, { portfolio: key, id })}>
      {({ portfolio }) => {
        const forecast = portfolio?.forecast;
        if (!forecast) return <NotFound what="forecast" />;
        const { series, model, scores } = forecast;
        return (
          <Page
            title={`${formatDay(dayOf(forecast.start, timeZone))} · Forecast of ${series.name}`}
            about={
              <>
                Issued {time(forecast.issuedAt)} by <ModelLink model={model} />. Values are those of the series, before
                any asset's scale.
              </>
            }
          >
            <Messages messages={forecast.warnings} />
            <div className="card">
              <ForecastChart forecasts={[forecast]} series={series} targets={model.targets} />
            </div>
            <Review forecast={forecast} />
            <Card
              title="Scores beside the baselines"
              about="One forecast says little about a model. A backtest says more."
              actions={<BaselineBadge loses={!!scores?.losesToBaseline} />}
            >
              {scores ? (
                <ScoreTable scores={scores} unit={series.unit} />
              ) : (
                <Empty>There are no actuals for these periods yet.</Empty>
              )}
            </Card>
            {!model.isStandIn && <Learning model={model} />}
          </Page>
        );
      }}
    </Loaded>
  );
}
