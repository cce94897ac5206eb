import { BidResolver, MarketDayResolver, PortfolioMarketsResolver } from './resolvers.js';

export const resolvers = [BidResolver, MarketDayResolver, PortfolioMarketsResolver] as const;
