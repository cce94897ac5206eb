const { React, ReactDOM, GraphiQL, document, history, location, sessionStorage } = globalThis;

const FIRST_QUERY = `# Requests need a key: see the Headers tab below.
{
  viewer { name grants { role } }
  portfolios { nodes { key name timeZone } }
}
`;

// A link's key stays with this tab, and leaves the address bar and the history.
const linkedKey = new URLSearchParams(location.hash.slice(1)).get('key');
if (linkedKey) sessionStorage.setItem('graphiql-key', linkedKey);
history.replaceState(null, '', location.pathname);

const key = sessionStorage.getItem('graphiql-key') ?? 'YOUR-KEY';
const headers = JSON.stringify({ Authorization: `Bearer ${key}` }, null, 2);
const fetcher = GraphiQL.createFetcher({
  url: '/graphql',
  subscriptionUrl: `${location.origin.replace('http', 'ws')}/graphql`,
  enableIncrementalDelivery: false,
});

ReactDOM.createRoot(document.getElementById('graphiql')).render(
  React.createElement(GraphiQL, {
    fetcher,
    defaultQuery: FIRST_QUERY,
    headers,
    defaultHeaders: headers,
    // Its history of queries includes their headers.
    storage: sessionStorage,
    defaultEditorToolsVisibility: 'headers',
  }),
);
