import { sha256 } from '../core/hash.js';
import type { Span } from '../series/index.js';
import { finishTurn } from './finish.js';
import {
  announceFailure,
  importContent,
  outcomeOf,
  recordFetch,
  UNCHANGED,
  type Fetched,
  type Turn,
} from './outcome.js';
import { afterBackOff, describeSpan, lastPiece, nextOnSchedule, spanToFetch } from './schedule.js';
import { downloadReply } from './sources/download.js';
import { entsoeRequest } from './sources/entsoe.js';
import { findPosition, openMeteoRequest } from './sources/open-meteo.js';
import type { ReadSettings, SourceRequest } from './sources/request.js';
import { takesSpan, urlRequest } from './sources/url.js';

const BACKFILL_ATTEMPTS = 6;

async function requestFor(
  { context, feed, definition }: Turn,
  span: Span,
  isBackfill: boolean,
): Promise<SourceRequest> {
  const { url, entsoe, openMeteo } = definition;
  if (entsoe) return entsoeRequest(entsoe, span, isBackfill);
  if (!openMeteo) return urlRequest(url!, span, feed.portfolio.timeZone);
  const position = await findPosition(context.db, feed.portfolioId, openMeteo);
  return openMeteoRequest(feed.key, { ...openMeteo, ...position }, span, isBackfill);
}

/** The reply is the newest word of its source, so it is stored even if an earlier one was the same. */
function importReply(turn: Turn, content: Buffer, settings: ReadSettings | undefined): Promise<Fetched> {
  return importContent(turn, { ...settings, fileName: `feed ${turn.feed.key}`, content, again: true });
}

function retryAfter({ waitMs }: Fetched, now: Date): Date | null {
  return waitMs ? new Date(now.getTime() + waitMs) : null;
}

export async function fetchOnSchedule(turn: Turn): Promise<void> {
  const { context, feed, definition, signal } = turn;
  const { timeZone } = feed.portfolio;
  const startedAt = context.now();
  const wanted = spanToFetch(definition, startedAt, feed.lastSuccessAt, timeZone);
  const span = lastPiece(wanted, timeZone);
  const hasSpan = !definition.url || takesSpan(definition.url);
  let { replyHash } = feed;
  const fetched = await outcomeOf(turn, async () => {
    const request = await requestFor(turn, span, false);
    const content = await downloadReply(request, context.now, signal);
    const hash = sha256(content);
    // ENTSO-E's replies are read each time, to see how far they reach. Each has its own date anyway.
    const imported =
      hash === replyHash && !definition.entsoe ? UNCHANGED : await importReply(turn, content, request.settings);
    replyHash = hash;
    if (!hasSpan || wanted.fromMs === span.fromMs) return imported;
    const gap = describeSpan({ fromMs: wanted.fromMs, toMs: span.fromMs }, timeZone);
    return { ...imported, warnings: [...imported.warnings, `${gap} was not fetched. Backfill those days.`] };
  });

  await finishTurn(turn, async (turn, current) => {
    const now = context.now();
    await recordFetch(turn, hasSpan ? describeSpan(span, timeZone) : 'Its address', fetched);
    const { errorMessage = null, outcome, endMs = Infinity } = fetched;
    if (errorMessage) {
      if (current.errorMessage === null) await announceFailure(turn, errorMessage);
      const failures = current.failures + 1;
      const nextFetchAt = afterBackOff(definition, failures, now);
      return { errorMessage, failures, nextFetchAt, retryAfter: retryAfter(fetched, now) };
    }
    const scheduled = nextOnSchedule(definition, now, timeZone);
    // Data that is late must not wait for a daily feed's next day. ENTSO-E answers with the days that it has.
    const isShort = definition.entsoe !== undefined && endMs < span.toMs;
    const retry = outcome === 'NO_DATA' || isShort ? afterBackOff(definition, Infinity, now) : scheduled;
    const lastSuccessAt = outcome === 'NO_DATA' ? undefined : startedAt;
    return { errorMessage, failures: 0, replyHash, lastSuccessAt, nextFetchAt: retry < scheduled ? retry : scheduled };
  });
}

/** Fetches the newest piece that is left, so that what matters most is there even if the source lacks older days. */
export async function fetchBackfillPiece(turn: Turn): Promise<void> {
  const { context, feed, definition, signal } = turn;
  const { timeZone } = feed.portfolio;
  const left = { fromMs: feed.backfillFrom!.getTime(), toMs: feed.backfillTo!.getTime() };
  const span = lastPiece(left, timeZone);
  const fetched = await outcomeOf(turn, async () => {
    const request = await requestFor(turn, span, true);
    const known = definition.backfillKnown ?? request.settings?.known;
    const content = await downloadReply(request, context.now, signal);
    const imported = await importReply(turn, content, { ...request.settings, known });
    if (!known) return imported;
    const note = `When these values became known is assumed, by the rule ${JSON.stringify(known)}.`;
    return { ...imported, warnings: [...imported.warnings, note] };
  });

  await finishTurn(turn, async (turn, current) => {
    const now = context.now();
    const backfillFailures = current.backfillFailures + 1;
    const givesUp = fetched.errorMessage && backfillFailures >= BACKFILL_ATTEMPTS;
    const errorMessage = givesUp
      ? `The backfill gave up, and ${describeSpan(left, timeZone)} is not fetched. ${fetched.errorMessage}`
      : fetched.errorMessage;
    await recordFetch(turn, describeSpan(span, timeZone), { ...fetched, errorMessage }, true);
    const pause = { retryAfter: retryAfter(fetched, now) };
    const wasReplaced = Number(current.backfillFrom) !== left.fromMs || Number(current.backfillTo) !== left.toMs;
    if (wasReplaced) return pause;
    if (errorMessage && !givesUp) {
      return { ...pause, backfillFailures, nextBackfillAt: afterBackOff(definition, backfillFailures, now) };
    }
    if (errorMessage) await announceFailure(turn, errorMessage);
    else if (span.fromMs > left.fromMs) return { backfillTo: new Date(span.fromMs), backfillFailures: 0 };
    return { ...pause, backfillFrom: null, backfillTo: null, nextBackfillAt: null };
  });
}
