import { PortfolioResolver } from './portfolio-resolver.js';
import { ScenarioMutations } from './scenario-mutations.js';
import { ScenarioResolver } from './scenario-resolver.js';
import { ScenarioVersionResolver } from './version-resolver.js';

export const resolvers = [PortfolioResolver, ScenarioResolver, ScenarioVersionResolver, ScenarioMutations] as const;
