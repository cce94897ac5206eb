import { FeedMutations } from './mutations.js';
import { FeedResolver, PortfolioFeedsResolver } from './resolvers.js';

export const resolvers = [PortfolioFeedsResolver, FeedResolver, FeedMutations] as const;
