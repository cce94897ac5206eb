import { Link } from 'wouter';
import { graphql } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { SeriesNameFragment } from '../data/series-name.js';
import { withParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { dayOf, lastDayBefore } from '../text/times.js';
import { CLEANING_RULES } from '../text/words.js';
import { Card, Facts, Page } from '../ui/layout.js';
import { Empty, Loaded, Messages, NotFound } from '../ui/states.js';
import { Learning, LearningFragment } from './learning.js';
import { modelName } from './model-name.js';
import { BaselineBadge, ScoresFragment, ScoreTable } from './scores.js';
import { ModelRowFragment } from './tables.js';

const ModelQuery = graphql(
  `
    query Model($portfolio: String!, $id: ID!) {
      portfolio(key: $portfolio) {
        forecastModel(id: $id) {
          ...Learning
          ...ModelRow
          asOf
          seed
          backend
          engineVersion
          stepMinutes
          leadHours
          horizonHours
          warnings
          settings {
            cleaningOff
          }
          run {
            id
          }
          knownAheadSeries {
            key
          }
          pastSeries {
            key
          }
          targets {
            series {
              ...SeriesName
            }
            vendorSeries {
              key
            }
            validation {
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
    }
  `,
  [LearningFragment, ModelRowFragment, SeriesNameFragment, ScoresFragment],
);

export function ModelPage({ id }: { id: string }) {
  const { key, timeZone, path, time } = usePortfolio();
  return (
    <Loaded answer={useData(ModelQuery, { portfolio: key, id })}>
      {({ portfolio }) => {
        const model = portfolio?.forecastModel;
        if (!model) return <NotFound what="model" />;
        const inputs = [
          ...model.targets.flatMap(({ vendorSeries }) => vendorSeries ?? []),
          ...model.knownAheadSeries,
          ...model.pastSeries,
        ];
        return (
          <Page
            title={`Model of ${model.name} · ${modelName(model)}`}
            badges={<BaselineBadge loses={model.losesToBaseline} />}
            about={
              <>
                Trained {time(model.createdAt)} in <Link href={path('runs', model.run.id)}>this run</Link>.
              </>
            }
            actions={
              <Link className="button" href={withParameters(path('forecasts'), { modelId: id })}>
                Its forecasts
              </Link>
            }
          >
            <Messages messages={model.warnings} />
            <div className="card">
              <Facts
                entries={[
                  [
                    'History',
                    `${dayOf(model.trainedFrom, timeZone)} to ${lastDayBefore(model.trainedTo, timeZone)}`,
                    `As known at ${time(model.asOf)}`,
                  ],
                  [
                    'Forecasts',
                    `${model.horizonHours} h in steps of ${model.stepMinutes} min`,
                    `From ${model.leadHours} h after the issue`,
                  ],
                  ['Further inputs', inputs.map((series) => series.key).join(', ') || 'None'],
                  [
                    'Cleaning is off for',
                    model.settings.cleaningOff.map((rule) => CLEANING_RULES[rule]).join(', ') || 'Nothing',
                  ],
                  ['Engine', `${model.engineVersion} on ${model.backend}`, `Seed ${model.seed}`],
                ]}
              />
            </div>
            {model.targets.map(({ series, validation }) => (
              <Card
                key={series.key}
                title={`Validation of ${series.name}`}
                about="The band was fitted to these periods; a backtest tests it."
              >
                {validation ? (
                  <ScoreTable scores={validation} unit={series.unit} />
                ) : (
                  <Empty>It has no validation scores.</Empty>
                )}
              </Card>
            ))}
            <Learning model={model} />
          </Page>
        );
      }}
    </Loaded>
  );
}
