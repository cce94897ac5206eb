import { Link } from 'wouter';
import { graphql, type ResultOf } from '../api/graphql.js';
import { usePortfolio } from '../shell/portfolio.js';
import { amount } from '../text/numbers.js';
import { dayOf, lastDayBefore } from '../text/times.js';
import { MODELS } from '../text/words.js';
import { Table } from '../ui/table.js';
import { BaselineBadge } from './scores.js';

export const ForecastRowFragment = graphql(`
  fragment ForecastRow on Forecast {
    id
    start
    issuedAt
    series {
      name
      unit
    }
    model {
      kind
      number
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
`);

export const ModelRowFragment = graphql(`
  fragment ModelRow on ForecastModel {
    id
    name
    number
    kind
    trainedFrom
    trainedTo
    createdAt
    losesToBaseline
  }
`);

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
        { title: 'Model', cell: ({ model }) => `${MODELS[model.kind]} v${model.number}` },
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
        { title: 'Kind and version', cell: ({ kind, number }) => `${MODELS[kind]} v${number}` },
        {
          title: 'History',
          cell: ({ trainedFrom, trainedTo }) =>
            `${dayOf(trainedFrom, timeZone)} to ${lastDayBefore(trainedTo, timeZone)}`,
        },
        { title: 'Trained', look: 'nowrap', cell: ({ createdAt }) => time(createdAt) },
      ]}
    />
  );
}
