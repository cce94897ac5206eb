import { ForecastModelResolver } from './model-resolver.js';
import { ForecastMutations } from './mutations.js';
import { PortfolioForecastsResolver } from './portfolio-resolver.js';

export const resolvers = [ForecastMutations, ForecastModelResolver, PortfolioForecastsResolver] as const;
