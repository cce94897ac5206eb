import { AwardResolver, RunAwardResolver } from './awards.js';
import { RunReserveResolver } from './plans.js';

export const resolvers = [AwardResolver, RunAwardResolver, RunReserveResolver] as const;
export { SettledReserveType } from './plans.js';
