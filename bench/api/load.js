import { Agent, request } from 'node:http';
import { buffer } from 'node:stream/consumers';

// Plain node:http, because `fetch` would take a good share of the cores that the server needs.
async function post(url, key, agent, body) {
  const headers = { authorization: `Bearer ${key}`, 'content-type': 'application/json' };
  const response = await new Promise((resolve, reject) => {
    request(`${url}/graphql`, { method: 'POST', agent, headers }, resolve).on('error', reject).end(body);
  });
  const answer = await buffer(response);
  if (response.statusCode !== 200 || answer.includes('"errors":')) throw new Error(String(answer));
}

/** A client for each key sends its next request when the last is answered. Returns the milliseconds of each. */
export async function applyLoad({ url, keys, seconds, requestAt }) {
  const agent = new Agent({ keepAlive: true });
  const endMs = performance.now() + seconds * 1000;
  const timings = [];
  let sent = 0;
  async function runClient(key) {
    while (performance.now() < endMs) {
      const { body } = requestAt(sent++);
      const startMs = performance.now();
      await post(url, key, agent, body);
      timings.push(performance.now() - startMs);
    }
  }
  await Promise.all(keys.map(runClient)).finally(() => agent.destroy());
  return timings;
}
