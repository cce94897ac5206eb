import { SeriesMutations } from './mutations.js';
import { PortfolioSeriesResolver, SeriesResolver } from './series-resolver.js';

export const resolvers = [SeriesResolver, PortfolioSeriesResolver, SeriesMutations] as const;
