import { request as httpRequest, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { pipeline } from 'node:stream';
import { createUnzip } from 'node:zlib';
import { UserError, userError } from '../../core/errors.js';
import { WINDLASS_VERSION } from '../../core/package.js';
import { DAY_MS } from '../../core/time.js';
import { allowedRedirect, allowedUrl } from './guard.js';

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
  headers: IncomingHttpHeaders;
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
    const result = await work(ended.signal);
    // A body of no stated length looks whole when we cut it off.
    ended.signal.throwIfAborted();
    return result;
  } catch (error) {
    call.signal?.throwIfAborted();
    if (error instanceof UserError) throw error;
    const code = (error as NodeJS.ErrnoException).code ?? 'no connection';
    const what = ended.signal.aborted ? `did not answer within ${call.timeoutMs / 1000} s` : `failed (${code})`;
    throw userError('INVALID_STATE', `The server ${host} ${what}. Check the address, and that the server is up.`);
  } finally {
    clearTimeout(timer);
    call.signal?.removeEventListener('abort', end);
    // Drops whatever of a body was not read.
    end();
  }
}

/** A GET, or with a body a POST. Not by `fetch`, which refuses some eighty ports as browsers do. */
function send(url: URL, signal: AbortSignal, given: Call['headers'], body?: string): Promise<IncomingMessage> {
  const request = url.protocol === 'https:' ? httpsRequest : httpRequest;
  const method = body === undefined ? 'GET' : 'POST';
  const headers = { 'user-agent': `Windlass/${WINDLASS_VERSION}`, accept: '*/*', 'accept-encoding': 'gzip', ...given };
  return new Promise((resolve, reject) => {
    request(url, { method, headers, signal, agent: false }, resolve).on('error', reject).end(body);
  });
}

function replyOf({ statusCode: status = 0, headers }: IncomingMessage): Reply {
  return { status, ok: status >= 200 && status < 300, headers };
}

/** Counts bytes as they are unpacked, so that a small compressed reply cannot fill the memory. */
async function readBody(response: IncomingMessage, maxBytes: number): Promise<Buffer> {
  const isEmpty = response.statusCode === 204 || response.headers['content-length'] === '0';
  const isPacked = !isEmpty && /gzip|deflate/i.test(response.headers['content-encoding'] ?? '');
  // An error of either stream reaches the loop through the second.
  const body = isPacked ? pipeline(response, createUnzip(), () => undefined) : response;
  const parts: Uint8Array[] = [];
  let bytes = 0;
  for await (const part of body as AsyncIterable<Uint8Array>) {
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
      const response = await send(url, signal, url.origin === origin ? call.headers : {});
      const reply = replyOf(response);
      const location = REDIRECTS.includes(reply.status) ? reply.headers.location : undefined;
      if (location === undefined) return { ...reply, body: await readBody(response, call.maxBytes) };
      url = allowedRedirect(url, location, call.hosts);
    }
    throw userError('LIMIT_EXCEEDED', `There were more than ${MAX_REDIRECTS} redirects. Give the final address.`);
  });
}

/** A POST that follows no redirect, and reads nothing of the reply's body. */
export function post(call: Call & { body: string }): Promise<Reply> {
  return withinTime(call, (signal) => send(new URL(call.address), signal, call.headers, call.body).then(replyOf));
}

/** How long a reply asks to be left alone, in seconds or by a date (RFC 9110, 10.2.3). 0 if it does not. */
export function retryAfterMs({ headers }: Pick<Reply, 'headers'>, now: Date): number {
  const text = headers['retry-after']?.trim() ?? '';
  const waitMs = /^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - now.getTime();
  return waitMs > 0 ? Math.min(waitMs, LONGEST_RETRY_AFTER_MS) : 0;
}
