import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { usePortfolio } from '../context/portfolio.js';
import { MODELS } from '../text/words.js';

export const ModelNameFragment = graphql(`
  fragment ModelName on ForecastModel {
    id
    kind
    number
  }
`);

type Model = ResultOf<typeof ModelNameFragment>;

export const modelName = ({ kind, number }: Model) => `${MODELS[kind]} v${number}`;

export function ModelLink({ model }: { model: Model }) {
  return <Link href={usePortfolio().path('models', model.id)}>{modelName(model)}</Link>;
}
