import { UserError, userError } from '../../core/errors.js';
import { download, retryAfterMs } from '../../platform/outbound/call.js';
import { TOKEN_PLACE, type SourceRequest } from './request.js';
import { readToken, withoutToken } from './token.js';

export const TIMEOUT_MS = 60_000;
const MAX_BYTES = 32 * 2 ** 20;
const LONGEST_REASON = 200;

/** The server refused, and may have said for how long. */
export class RefusedError extends UserError {
  constructor(
    message: string,
    readonly waitMs: number,
  ) {
    super([{ code: 'INVALID_STATE', message }]);
  }
}

/** ENTSO-E gives its reason in <text>, and Open-Meteo in "reason". */
function reasonIn(text: string): string {
  const [, xml, json] = /<text>([^<]*)|"reason"\s*:\s*"((?:[^"\\]|\\.)*)/.exec(text) ?? [];
  const reason = (xml ?? json ?? text.replace(/<[^<>]*>/g, ' ')).replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return reason.slice(0, LONGEST_REASON);
}

function cureFor(status: number, { tokenVariable }: SourceRequest): string {
  if (status === 401 || status === 403) {
    return tokenVariable ? `Ask the operator to check the token in ${tokenVariable}.` : 'Give the feed a token.';
  }
  if (status === 429) return 'The feed waits and tries again. If this recurs, fetch less often.';
  return status >= 500 ? 'The fault is theirs; the feed tries again.' : "Check the feed's settings.";
}

function headersOf({ address, tokenHeader }: SourceRequest, token: string | undefined): Record<string, string> {
  if (token === undefined) return {};
  if (tokenHeader) return { [tokenHeader]: token };
  return address.includes(TOKEN_PLACE) ? {} : { authorization: `Bearer ${token}` };
}

/** The reply's bytes. Neither they nor any error hold the token. */
export async function downloadReply(request: SourceRequest, now: () => Date, signal: AbortSignal): Promise<Buffer> {
  const token = request.tokenVariable && readToken(request.tokenVariable);
  const reply = await download({
    address: request.address.replaceAll(TOKEN_PLACE, encodeURIComponent(token ?? '')),
    headers: headersOf(request, token),
    timeoutMs: TIMEOUT_MS,
    maxBytes: MAX_BYTES,
    signal,
  }).catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    throw userError(error.code, String(withoutToken(Buffer.from(error.message), token)));
  });
  const body = withoutToken(reply.body, token);
  if (reply.status === 204) throw userError('MISSING_DATA', 'The server has no values for these days.');
  if (reply.ok) return body;
  const { status } = reply;
  const reason = reasonIn(body.toString('utf8', 0, 10_000));
  // ENTSO-E has said so with 400 as well as with 200.
  if (status === 400 && /^no matching data/i.test(reason)) throw userError('MISSING_DATA', reason);
  const waitMs = retryAfterMs(reply, now()) || (status === 429 && request.banMs?.(reason, now())) || 0;
  const message = `The server answered ${status}${reason && ` ("${reason}")`}. ${cureFor(status, request)}`;
  throw new RefusedError(message, waitMs);
}
