import { withParameters } from '../context/addresses.js';
import { usePortfolio } from '../context/portfolio.js';
import { dayOf, lastDayBefore } from '../text/times.js';

export interface Cutoff {
  asOf: string;
  recordedThrough: number;
}

/** Makes the address of a series as it was at a cut-off, on the days of a span if one is given. */
export function useSeriesAsSeen() {
  const { path, timeZone } = usePortfolio();
  return (key: string, { asOf, recordedThrough }: Cutoff, span?: { start: string; end: string }) =>
    withParameters(path('data', key), {
      ...{ asOf, recordedThrough },
      ...(span && { fromDay: dayOf(span.start, timeZone), toDay: lastDayBefore(span.end, timeZone) }),
    });
}
