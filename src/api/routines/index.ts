import { RoutineMutations } from './mutations.js';
import {
  PortfolioRoutinesResolver,
  RoutineFiringResolver,
  RoutineResolver,
  RoutineTaskResolver,
  ScenarioRoutineResolver,
} from './resolvers.js';

export const resolvers = [
  RoutineMutations,
  RoutineResolver,
  RoutineTaskResolver,
  RoutineFiringResolver,
  ScenarioRoutineResolver,
  PortfolioRoutinesResolver,
] as const;
