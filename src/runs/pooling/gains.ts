import { total } from '../../core/numbers.js';
import type { MemberCosts } from '../../dispatch/index.js';
import type { Database } from '../../platform/database.js';
import { outputOf } from '../dispatch/request.js';
import type { VariantResult } from '../studies/results.js';

export interface SiteGain extends Omit<MemberCosts, 'gapAlone' | 'explanation'> {
  gain: number | null;
}

export interface PoolingGains {
  days: string[];
  sites: SiteGain[];
  poolCost: number;
  costAlone: number | null;
  gain: number | null;
  unallocatedGain: number | null;
  gap: number;
  warnings: string[];
}

/** A sum that lacks a part would pass for a whole one. */
const whole = (parts: (number | null)[]) => (parts.includes(null) ? null : total(parts as number[]));
const less = (a: number | null, b: number | null) => (a === null || b === null ? null : a - b);

/** Over the days that have succeeded. Null before the first, and for another sort of study. */
export async function readPoolingGains(db: Database, variant: VariantResult): Promise<PoolingGains | null> {
  const done = variant.runs.filter(({ summary }) => summary);
  if (!variant.pooling || done.length === 0) return null;
  const runs = await db.run.findMany({
    where: { id: { in: done.map(({ id }) => id) } },
    select: { day: true, output: true },
    orderBy: { day: 'asc' },
  });
  const days = runs.map((run) => ({ day: run.day!, members: outputOf(run)!.pooling! }));
  const warnings: string[] = [];
  const sites = days[0]!.members.map(({ site }, index): SiteGain => {
    const own = days.map(({ day, members }) => ({ day, ...members[index]! }));
    const [first, ...more] = own.filter(({ explanation }) => explanation !== undefined);
    if (first) {
      const name = site === null ? 'The rest of the plant' : `Site "${site}"`;
      const when = first.day + (more.length > 0 ? ` and ${more.length} more of the days` : '');
      warnings.push(`${name} has no schedule alone on ${when}, so its gain has no figure. ${first.explanation}`);
    }
    const [costAlone, costInPool] = [whole(own.map((day) => day.costAlone)), whole(own.map((day) => day.costInPool))];
    return { site, costAlone, costInPool, gain: less(costAlone, costInPool) };
  });
  if (sites.some(({ costInPool }) => costInPool === null)) {
    warnings.push(
      "A day has no marginal prices, as with valve points, so the pool's cost cannot be shared among the sites.",
    );
  }
  const poolCost = total(done.map(({ summary }) => summary!.totalCost));
  const costAlone = whole(sites.map((site) => site.costAlone));
  const gain = less(costAlone, poolCost);
  const gap =
    total(done.map(({ summary }) => summary!.totalCost - summary!.lowerBound)) +
    total(days.flatMap(({ members }) => members.map(({ gapAlone }) => gapAlone ?? 0)));
  if (gain !== null && gain < -gap - 1e-6 * Math.abs(poolCost)) {
    warnings.push(
      "The pool costs more than its sites alone, because each of them alone has the whole of the grid's limits and " +
        'peak so far, may offer each reserve product in full, and is bound by no award.',
    );
  }
  const unallocatedGain = less(whole(sites.map((site) => site.costInPool)), poolCost);
  return { days: days.map(({ day }) => day), sites, poolCost, costAlone, gain, unallocatedGain, gap, warnings };
}
