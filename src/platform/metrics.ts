import { Counter, Histogram } from 'prom-client';

export const sqlStatements = new Counter({
  name: 'windlass_sql_statements_total',
  help: 'SQL statements sent for requests and jobs.',
});

export const operationSeconds = new Histogram({
  name: 'windlass_graphql_request_duration_seconds',
  help: 'Time to answer a GraphQL request over HTTP.',
  labelNames: ['status'],
});

export const apiErrors = new Counter({
  name: 'windlass_api_errors_total',
  help: 'Errors sent to clients, apart from userErrors.',
  labelNames: ['code'],
});

export const readCacheHits = new Counter({
  name: 'windlass_read_cache_hits_total',
  help: 'Records that queries took from the read cache.',
});

export const readCacheMisses = new Counter({
  name: 'windlass_read_cache_misses_total',
  help: 'Records that queries looked for in the read cache, and then read from the database.',
});
