import { RunOperationsResolver } from './run-resolver.js';
import { SettlementResolver } from './settlement-resolver.js';
import { SettledVariantResolver, StrategyStudyResolver } from './strategy-resolver.js';

export const resolvers = [
  RunOperationsResolver,
  SettlementResolver,
  StrategyStudyResolver,
  SettledVariantResolver,
] as const;
