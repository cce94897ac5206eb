import { Link } from 'wouter';
import { graphql } from '../api/graphql.js';
import { useData } from '../api/use-data.js';
import { usePortfolio } from '../shell/portfolio.js';
import { dayOf, formatDay } from '../text/times.js';
import { MODELS } from '../text/words.js';
import { Card, Page } from '../ui/layout.js';
import { Empty, Loaded, Messages, NotFound } from '../ui/states.js';
import { CurvesFragment, ForecastChart } from './forecast-chart.js';
import { Learning, LearningFragment } from './learning.js';
import { BaselineBadge, ScoresFragment, ScoreTable } from './scores.js';

const ForecastQuery = graphql(
  `
    query Forecast($portfolio: String!, $id: ID!) {
      portfolio(key: $portfolio) {
        forecast(id: $id) {
          ...Curves
          start
          issuedAt
          warnings
          series {
            key
            name
            unit
          }
          model {
            id
            number
            kind
            targets {
              kind
              series {
                key
              }
            }
            ...Learning
          }
          scores {
            losesToBaseline
            model {
              ...Scores
            }
            persistence {
              ...Scores
            }
            vendor {
              ...Scores
            }
          }
        }
      }
    }
  `,
  [CurvesFragment, ScoresFragment, LearningFragment],
);

export function ForecastPage({ id }: { id: string }) {
  const { key, timeZone, path, time } = usePortfolio();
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
                Issued {time(forecast.issuedAt)} by{' '}
                <Link href={path('models', model.id)}>
                  {MODELS[model.kind]} v{model.number}
                </Link>
                . Values are those of the series, before any asset's scale.
              </>
            }
          >
            <Messages messages={forecast.warnings} />
            <div className="card">
              <ForecastChart forecasts={[forecast]} series={series} targets={model.targets} />
            </div>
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
            <Learning model={model} />
          </Page>
        );
      }}
    </Loaded>
  );
}
