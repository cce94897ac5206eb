import { UserError, userError } from '../../core/errors.js';
import { WINDLASS_VERSION } from '../../core/package.js';
import { DAY_MS } from '../../core/time.js';
import { allowedUrl } from './guard.js';

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 5;
const LONGEST_RETRY_AFTER_MS = 7 * DAY_MS;

export interface Call {
  address: string;
  /** These go to the origin of `address` alone. */
  headers?: Record<string, string>;
  /** For the whole call, redirects and body included. */
  timeoutMs: number;
  signal?: AbortSignal;
  /** In place of WINDLASS_OUTBOUND_HOSTS. */
  hosts?: string[];
}

export interface Reply {
  status: number;
  ok: boolean;
  headers: Headers;
}

/** Turns a failure of the network into words that name the host, and no more of the address. */
async function withinTime<Result>(call: Call, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const { host } = allowedUrl(call.address, undefined, call.hosts);
  call.signal?.throwIfAborted();
  const ended = new AbortController();
  const end = () => ended.abort();
  const timer = setTimeout(end, call.timeoutMs);
  call.signal?.addEventListener('abort', end);
  try {
    return await work(ended.signal);
  } catch (error) {
    call.signal?.throwIfAborted();
    if (error instanceof UserError) throw error;
    const code = ((error as Error).cause as NodeJS.ErrnoException | undefined)?.code ?? 'no connection';
    const what = ended.signal.aborted ? `did not answer within ${call.timeoutMs / 1000} s` : `failed (${code})`;
    throw userError('INVALID_STATE', `The server ${host} ${what}. Check the address, and that the server is up.`);
  } finally {
    clearTimeout(timer);
    call.signal?.removeEventListener('abort', end);
    // Drops whatever of a body was not read.
    end();
  }
}

function send(url: URL | string, init: RequestInit & { headers?: Record<string, string> }): Promise<Response> {
  const headers = { 'user-agent': `Windlass/${WINDLASS_VERSION}`, ...init.headers };
  return fetch(url, { ...init, headers, redirect: 'manual' });
}

/** Counts bytes as they are unpacked, so that a small compressed reply cannot fill the memory. */
async function readBody(response: Response, maxBytes: number): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  let bytes = 0;
  for await (const part of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    bytes += part.length;
    if (bytes > maxBytes) {
      throw userError('LIMIT_EXCEEDED', `The reply is larger than the limit of ${maxBytes} bytes. Ask for fewer days.`);
    }
    parts.push(part);
  }
  return Buffer.concat(parts);
}

/** A GET that follows redirects, each under the same guard as the first address. */
export function download(call: Call & { maxBytes: number }): Promise<Reply & { body: Buffer }> {
  return withinTime(call, async (signal) => {
    let url = new URL(call.address);
    const { origin } = url;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await send(url, { signal, headers: url.origin === origin ? call.headers : {} });
      const { status, ok, headers } = response;
      const location = REDIRECTS.includes(status) ? headers.get('location') : null;
      if (location === null) return { status, ok, headers, body: await readBody(response, call.maxBytes) };
      const next = allowedUrl(new URL(location, url).href, 'redirect', call.hosts);
      if (url.protocol === 'https:' && next.protocol === 'http:') {
        throw userError('INVALID_STATE', `${url.host} redirects from HTTPS to plain HTTP, which is refused.`);
      }
      url = next;
    }
    throw userError('LIMIT_EXCEEDED', `There were more than ${MAX_REDIRECTS} redirects. Give the final address.`);
  });
}

/** A POST that follows no redirect, and reads nothing of the reply's body. */
export function post(call: Call & { body: string }): Promise<Reply> {
  return withinTime(call, async (signal) => {
    const { status, ok, headers } = await send(call.address, {
      method: 'POST',
      headers: call.headers,
      body: call.body,
      signal,
    });
    return { status, ok, headers };
  });
}

/** How long a reply asks to be left alone, in seconds or by a date (RFC 9110, 10.2.3). 0 if it does not. */
export function retryAfterMs({ headers }: Pick<Reply, 'headers'>, now: Date): number {
  const text = headers.get('retry-after')?.trim() ?? '';
  const waitMs = /^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - now.getTime();
  return waitMs > 0 ? Math.min(waitMs, LONGEST_RETRY_AFTER_MS) : 0;
}
