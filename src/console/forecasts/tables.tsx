import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { SeriesNameFragment } from '../data/series-name.js';
import { usePortfolio } from '../context/portfolio.js';
import { amount } from '../text/numbers.js';
import { dayOf, lastDayBefore } from '../text/times.js';
import { Table } from '../ui/table.js';
import { modelName, ModelNameFragment } from './model-name.js';
import { BaselineBadge } from './scores.js';

export const ForecastRowFragment = graphql(
  `
    fragment ForecastRow on Forecast {
      id
      start
      issuedAt
      series {
        ...SeriesName
      }
      model {
        ...ModelName
      }
      scores {
        model {
          mae
        }
        persistence {
          mae
        }
        vendor {
          mae
        }
      }
    }
  `,
  [SeriesNameFragment, ModelNameFragment],
);

export const ModelRowFragment = graphql(
  `
    fragment ModelRow on ForecastModel {
      ...ModelName
      name
      trainedFrom
      trainedTo
      createdAt
      losesToBaseline
    }
  `,
  [ModelNameFragment],
);

export function ForecastTable({ forecasts }: { forecasts: readonly ResultOf<typeof ForecastRowFragment>[] }) {
  const { path, time } = usePortfolio();
  return (
    <Table
      rows={forecasts}
      empty="There is no forecast. Start one, or dispatch a scenario that uses forecasts."
      columns={[
        { title: 'Forecast of', cell: ({ id, series }) => <Link href={path('forecasts', id)}>{series.name}</Link> },
        { title: 'From', look: 'nowrap', cell: ({ start }) => time(start) },
        { title: 'Issued', look: 'nowrap', cell: ({ issuedAt }) => time(issuedAt) },
        { title: 'Model', cell: ({ model }) => modelName(model) },
        { title: 'MAE', look: 'number', cell: ({ scores, series }) => amount(scores?.model.mae, series.unit) },
        {
          title: 'Of persistence',
          look: 'number',
          cell: ({ scores, series }) => amount(scores?.persistence.mae, series.unit),
        },
        {
          title: 'Of the vendor',
          look: 'number',
          cell: ({ scores, series }) => amount(scores?.vendor?.mae, series.unit),
        },
      ]}
    />
  );
}

export function ModelTable({ models }: { models: readonly ResultOf<typeof ModelRowFragment>[] }) {
  const { timeZone, path, time } = usePortfolio();
  return (
    <Table
      rows={models}
      empty="No model has been trained. The first forecast trains one."
      columns={[
        {
          title: 'Model of',
          cell: (model) => (
            <>
              <Link href={path('models', model.id)}>{model.name}</Link> <BaselineBadge loses={model.losesToBaseline} />
            </>
          ),
        },
        { title: 'Kind and version', cell: modelName },
        {
          title: 'History',
          cell: ({ isStandIn, trainedFrom, trainedTo }) =>
            isStandIn
              ? 'Too little to train on'
              : `${dayOf(trainedFrom, timeZone)} to ${lastDayBefore(trainedTo, timeZone)}`,
        },
        { title: 'Trained', look: 'nowrap', cell: ({ createdAt }) => time(createdAt) },
      ]}
    />
  );
}
