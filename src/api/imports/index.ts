import { ImportResolver } from './resolver.js';

export const resolvers = [ImportResolver] as const;
