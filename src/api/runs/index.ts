import { ComparisonResolver } from './comparison.js';
import { DispatchResultResolver } from './dispatch-result-resolver.js';
import { PlanResolver, PortfolioPlanResolver, RunPlanResolver } from './plans.js';
import { RunMutations } from './run-mutations.js';
import { RunQueries } from './run-queries.js';

export const resolvers = [
  RunQueries,
  RunMutations,
  DispatchResultResolver,
  ComparisonResolver,
  PlanResolver,
  PortfolioPlanResolver,
  RunPlanResolver,
] as const;
