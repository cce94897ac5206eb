import { ChangedInputsResolver } from './changed-inputs.js';
import { ComparisonResolver } from './comparison.js';
import { DispatchResultResolver } from './dispatch-result-resolver.js';
import { DispatchRequestResolver } from './dispatch-run-type.js';
import { PortfolioInForceResolver, RunInForceResolver } from './in-force.js';
import { PortfolioOverviewResolver } from './overview.js';
import { PlanResolver, PortfolioPlanResolver, RunPlanResolver } from './plans.js';
import { RunMutations } from './run-mutations.js';
import { RunQueries } from '../runs/run-queries.js';
import { RunResolver } from '../runs/run-type.js';

export const resolvers = [
  RunQueries,
  RunMutations,
  RunResolver,
  DispatchRequestResolver,
  DispatchResultResolver,
  ComparisonResolver,
  PlanResolver,
  PortfolioPlanResolver,
  RunPlanResolver,
  PortfolioInForceResolver,
  RunInForceResolver,
  ChangedInputsResolver,
  PortfolioOverviewResolver,
] as const;
