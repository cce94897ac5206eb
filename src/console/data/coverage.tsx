import { graphql, type ResultOf } from '../schema/graphql.js';
import { COLORS } from '../charts/colors.js';
import { usePortfolio } from '../context/portfolio.js';
import { count } from '../text/numbers.js';

export const CoverageFragment = graphql(`
  fragment Coverage on SeriesCoverage {
    start
    end
    valueCount
    missingCount
    gapCount
    gaps {
      start
      end
      periodCount
    }
  }
`);

type Coverage = ResultOf<typeof CoverageFragment>;

/** Where a series has values, with its gaps in red, on the time axis that it shares with the others. */
export function CoverageBar({
  coverage: { start, end, gaps, gapCount },
  among,
}: {
  coverage: Coverage;
  among: readonly Coverage[];
}) {
  const { time } = usePortfolio();
  if (!start || !end) return <span className="muted">No values</span>;
  const edgesMs = among.flatMap((other) =>
    other.start && other.end ? [Date.parse(other.start), Date.parse(other.end)] : [],
  );
  const [firstMs, lastMs] = [Math.min(...edgesMs), Math.max(...edgesMs)];
  const at = (instant: string) => (100 * (Date.parse(instant) - firstMs)) / (lastMs - firstMs);
  const stretch = (from: string, to: string, background: string) => (
    <i key={from + to} style={{ left: `${at(from)}%`, width: `${at(to) - at(from)}%`, background }} />
  );
  return (
    <>
      <div className="coverage" role="img" aria-label={count(gapCount, 'gap')}>
        {stretch(start, end, `${COLORS.accent}99`)}
        {gaps.map((gap) => stretch(gap.start, gap.end, COLORS.alarm))}
      </div>
      <small className="extent">
        <span>{time(start)}</span>
        <span>{time(end)}</span>
      </small>
    </>
  );
}
