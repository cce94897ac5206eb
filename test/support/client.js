import { readFileSync } from 'node:fs';
import { createClient } from 'graphql-ws';
import { WebSocket } from 'ws';

/** The text of graphql/operations/NAME.graphql. */
export function operationText(name) {
  return readFileSync(new URL(`../../graphql/operations/${name}.graphql`, import.meta.url), 'utf8');
}

function dataOf({ data, errors }) {
  if (errors) throw Object.assign(new Error(JSON.stringify(errors)), { errors });
  return data;
}

/** graphql-ws fails with a list of errors, or with the event that closed the socket. */
function socketError(reason) {
  if (Array.isArray(reason)) return Object.assign(new Error(JSON.stringify(reason)), { errors: reason });
  return Object.assign(new Error(`The socket closed: ${reason.code} ${reason.reason}`), { closeCode: reason.code });
}

/** A client of the server at `url`, with a key, a token or neither. */
export function apiClient(url, key) {
  const authorization = key === undefined ? {} : { authorization: `Bearer ${key}` };
  const client = {
    key,
    fetch: (path, init = {}) => fetch(new URL(path, url), { ...init, headers: { ...authorization, ...init.headers } }),

    /** The whole answer: `{ status, data, errors }`. */
    async request(query, variables) {
      const response = await client.fetch('/graphql', {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ query, variables }),
      });
      return { status: response.status, ...JSON.parse(await response.text()) };
    },

    /** The data; throws if there are errors. */
    query: async (query, variables) => dataOf(await client.request(query, variables)),
    operation: (name, variables) => client.query(operationText(name), variables),

    /** Subscribes at once, over a WebSocket of its own, and iterates over the data of each event. */
    subscribe(query, variables) {
      const results = createClient({
        url: `${url.replace('http', 'ws')}/graphql`,
        webSocketImpl: WebSocket,
        connectionParams: authorization,
        retryAttempts: 0,
      }).iterate({ query, variables });
      return {
        [Symbol.asyncIterator]() {
          return this;
        },
        async next() {
          const { done, value } = await results.next().catch((reason) => Promise.reject(socketError(reason)));
          return done ? { done } : { done: false, value: dataOf(value) };
        },
        return: () => results.return(),
      };
    },

    /** A client with a new key, given roles such as `[{ portfolio: 'p', role: 'VIEWER' }]`. */
    async withRoles(grants, { name = 'test key', expiresAt } = {}) {
      const { apiKeyCreate: made } = await client.query(
        `mutation ($input: ApiKeyCreateInput!) {
          apiKeyCreate(input: $input) { secret apiKey { id } userErrors { message } }
        }`,
        { input: { name, grants, expiresAt } },
      );
      if (!made.secret) throw new Error(JSON.stringify(made.userErrors));
      return Object.assign(apiClient(url, made.secret), { keyId: made.apiKey.id });
    },
  };
  return client;
}
