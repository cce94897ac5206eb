import { AuditResolver } from './resolver.js';

export const resolvers = [AuditResolver] as const;
