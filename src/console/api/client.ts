import { createClient as createSocket } from 'graphql-ws';
import { Client, fetchExchange, mapExchange, subscriptionExchange, type CombinedError } from 'urql';
import { inViewWords, reword } from './reword.js';
import { authorization, onSessionChange, refuseKey } from './session.js';

const socket = createSocket({
  url: `${location.origin.replace(/^http/, 'ws')}/graphql`,
  connectionParams: async () => ({ authorization: await authorization() }),
});
onSessionChange(() => socket.terminate());

/** It has no cache: a view always shows what the server holds now. */
export const client = new Client({
  url: '/graphql',
  preferGetMethod: false,
  async fetch(url, options) {
    const headers = new Headers(options?.headers);
    headers.set('authorization', await authorization());
    return fetch(url, { ...options, headers });
  },
  exchanges: [
    mapExchange({
      onError(error) {
        const refusal = error.graphQLErrors.find(({ extensions }) => extensions.code === 'UNAUTHENTICATED');
        if (refusal) refuseKey(refusal.message);
      },
      onResult: reword,
    }),
    fetchExchange,
    subscriptionExchange({
      forwardSubscription: ({ query = '', variables }) => ({
        subscribe: (sink) => ({ unsubscribe: socket.subscribe({ query, variables }, sink) }),
      }),
    }),
  ],
});

export interface Problem {
  message: string;
  field?: string | null;
}

export function problemsOf(error: CombinedError): Problem[] {
  if (error.graphQLErrors.length === 0) return [{ message: 'The server cannot be reached.' }];
  return error.graphQLErrors.map(({ message }) => ({ message: inViewWords(message) }));
}
