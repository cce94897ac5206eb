import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { useData } from '../api/use-data.js';
import { SeriesNameFragment } from '../data/series-name.js';
import { withParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { amount } from '../text/numbers.js';
import { dayOf, lastDayBefore } from '../text/times.js';
import { CLEANING_RULES } from '../text/words.js';
import { Card, Facts, Page } from '../ui/layout.js';
import { Empty, Loaded, Messages, NotFound } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Learning, LearningFragment } from './learning.js';
import { ModelLink, modelName, ModelNameFragment } from './model-name.js';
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
          holidays
          backend
          engineVersion
          stepMinutes
          leadHours
          horizonHours
          warnings
          settings {
            cleaningOff
          }
          lender {
            ...ModelName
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
            capacitySeries {
              key
            }
            validation {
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
    }
  `,
  [LearningFragment, ModelRowFragment, ModelNameFragment, SeriesNameFragment, ScoresFragment],
);

const MAX_INPUTS_NAMED = 30;

function firstFew(keys: string[]): string {
  const others = keys.length - MAX_INPUTS_NAMED;
  return keys.slice(0, MAX_INPUTS_NAMED).join(', ') + (others > 0 ? ` and ${others} more` : '');
}

type Targets = NonNullable<NonNullable<ResultOf<typeof ModelQuery>['portfolio']>['forecastModel']>['targets'];

function Members({ members }: { members: Targets }) {
  return (
    <Card title="Validation of the fleet" about="All share the networks; each has its own scale, holidays and band.">
      <Table
        rows={members}
        scrolls
        empty="It has no members."
        columns={[
          {
            title: 'Series',
            cell: ({ series, validation }) => (
              <>
                {series.name} <BaselineBadge loses={!!validation?.losesToBaseline} />
              </>
            ),
          },
          {
            title: 'MAE',
            look: 'number',
            cell: ({ series, validation }) => amount(validation?.model.mae, series.unit),
          },
          {
            title: 'Of persistence',
            look: 'number',
            cell: ({ series, validation }) => amount(validation?.persistence.mae, series.unit),
          },
        ]}
      />
    </Card>
  );
}

export function ModelPage({ id }: { id: string }) {
  const { key, timeZone, path, time } = usePortfolio();
  return (
    <Loaded answer={useData(ModelQuery, { portfolio: key, id })}>
      {({ portfolio }) => {
        const model = portfolio?.forecastModel;
        if (!model) return <NotFound what="model" />;
        const inputs = [
          ...model.targets.flatMap(({ vendorSeries, capacitySeries }) =>
            [vendorSeries ?? [], capacitySeries ?? []].flat(),
          ),
          ...model.knownAheadSeries,
          ...model.pastSeries,
        ];
        return (
          <Page
            title={`Model of ${model.name} · ${modelName(model)}`}
            badges={<BaselineBadge loses={model.losesToBaseline} />}
            about={
              <>
                {model.isStandIn ? 'Set up' : 'Trained'} {time(model.createdAt)} in{' '}
                <Link href={path('runs', model.run.id)}>this run</Link>.
                {model.isStandIn && ' It stands in until the series has enough history for a model.'}
                {model.lender && (
                  <>
                    {' '}
                    It uses the networks of <ModelLink model={model.lender} />.
                  </>
                )}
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
                  !model.isStandIn && [
                    'History',
                    `${dayOf(model.trainedFrom, timeZone)} to ${lastDayBefore(model.trainedTo, timeZone)}`,
                    `As known at ${time(model.asOf)}`,
                  ],
                  [
                    'Forecasts',
                    `${model.horizonHours} h in steps of ${model.stepMinutes} min`,
                    `From ${model.leadHours} h after the issue`,
                  ],
                  ['Further inputs', firstFew(inputs.map((series) => series.key)) || 'None'],
                  [
                    'Cleaning is off for',
                    model.settings.cleaningOff.map((rule) => CLEANING_RULES[rule]).join(', ') || 'Nothing',
                  ],
                  model.holidays !== null && ['Holidays', model.holidays],
                  ['Engine', `${model.engineVersion} on ${model.backend}`, `Seed ${model.seed}`],
                ]}
              />
            </div>
            {model.isFleet && <Members members={model.targets} />}
            {!model.isFleet &&
              !model.isStandIn &&
              model.targets.map(({ series, validation }) => (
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
            {!model.isStandIn && <Learning model={model} />}
          </Page>
        );
      }}
    </Loaded>
  );
}
