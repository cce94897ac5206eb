// A mistyped year is a valid time, so it is stored, with a warning.
import { DAY_MS } from '../../core/time.js';
import type { Database, Series } from '../../platform/database.js';
import { describeSpan, joinSpans, type Span } from './axis.js';
import { selectFromChunks } from './fetch-chunks.js';

/** Somewhat less than a year, so that a slip of one year shows too. */
const FAR_MS = 300 * DAY_MS;
/** A clock that was never set counts from 1970. */
const OLDEST_LIKELY_MS = Date.UTC(1980, 0);

const lengthOf = ({ fromMs, toMs }: Span) => toMs - fromMs;

/** A warning for each stretch of new values that lies far from now and from the rest of its series. */
export async function warnOfFarValues(
  db: Database,
  writes: readonly { series: Series; hadValues: boolean; unsealed: Span[]; spans: Span[] }[],
  nowMs: number,
): Promise<{ series: Series; warning: string }[]> {
  const isRecent = ({ fromMs, toMs }: Span) => fromMs <= nowMs + FAR_MS && toMs >= nowMs - FAR_MS;
  const far: { series: Series; span: Span }[] = [];
  const doubtful: typeof far = [];
  for (const { series, hadValues, unsealed, spans } of writes) {
    if (spans.every(isRecent)) continue;
    const stretches = joinSpans(spans, FAR_MS).sort((a, b) => lengthOf(b) - lengthOf(a));
    for (const [rank, span] of stretches.entries()) {
      if (isRecent(span)) continue;
      if (span.toMs < OLDEST_LIKELY_MS || span.fromMs > nowMs + FAR_MS) far.push({ series, span });
      else if (unsealed.some(({ fromMs, toMs }) => fromMs < span.toMs + FAR_MS && toMs > span.fromMs - FAR_MS))
        continue;
      else if (hadValues) doubtful.push({ series, span });
      else if (rank > 0) far.push({ series, span });
    }
  }
  const hasNeighbours = await selectFromChunks<boolean>(
    db,
    doubtful.map(({ series, span }) => ({
      series,
      span: { fromMs: span.fromMs - FAR_MS, toMs: span.toMs + FAR_MS },
      cutoff: {},
    })),
    (chunks) => `EXISTS (SELECT FROM ${chunks})`,
  );
  return [...far, ...doubtful.filter((_, position) => !hasNeighbours[position])].map(({ series, span }) => ({
    series,
    warning:
      `the values from ${describeSpan(span)} lie far from today and from the rest of the series. ` +
      'If the year is mistyped, withdraw them with seriesRetract.',
  }));
}
