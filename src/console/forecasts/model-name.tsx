import { Link } from 'wouter';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { usePortfolio } from '../context/portfolio.js';
import { MODELS } from '../text/words.js';

export const ModelNameFragment = graphql(`
  fragment ModelName on ForecastModel {
    id
    kind
    number
    isFleet
    isStandIn
  }
`);

type Model = ResultOf<typeof ModelNameFragment>;

export const modelName = ({ kind, number, isFleet, isStandIn }: Model) =>
  `${isStandIn ? 'Stand-in' : MODELS[kind]}${isFleet ? ' for a fleet' : ''} v${number}`;

export function ModelLink({ model }: { model: Model }) {
  return <Link href={usePortfolio().path('models', model.id)}>{modelName(model)}</Link>;
}
