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
