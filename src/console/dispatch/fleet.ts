import type { Trace } from '../charts/plot.js';
import { sum } from '../text/numbers.js';

/** More lines than this in one colour cannot be told apart. */
const DASHES = [undefined, 'dashed', 'dotted'] as const;

interface Member {
  name: string;
  /** What it holds or carries in each period, and the most that it could. */
  used: readonly number[];
  capacity: readonly number[];
  initialUsed?: number;
}

const percentOf = (used: number, capacity: number) => (capacity > 0 ? (100 * used) / capacity : null);

function traceOf({ name, used, capacity, initialUsed }: Member, color: string): Trace {
  const initial = initialUsed === undefined ? undefined : (percentOf(initialUsed, capacity[0]!) ?? 0);
  return {
    name,
    color,
    initial,
    shape: initial === undefined ? 'step' : 'line',
    values: used.map((value, index) => percentOf(value, capacity[index]!)),
  };
}

/** Use in percent of capacity: of each of a few assets, or of many together with the fullest and emptiest of them. */
export function fleetTraces(members: readonly Member[], color: string): Trace[] {
  const each = members.map((member, index) => ({ ...traceOf(member, color), dash: DASHES[index] }));
  if (members.length <= DASHES.length) return each;

  const periods = [...members[0]!.used.keys()];
  const total = (part: 'used' | 'capacity') =>
    periods.map((index) => sum(members.map((member) => member[part][index]!)));
  const initialUsed =
    members[0]!.initialUsed === undefined ? undefined : sum(members.map((member) => member.initialUsed!));
  const together = traceOf(
    { name: `All ${members.length} together`, used: total('used'), capacity: total('capacity'), initialUsed },
    color,
  );
  const extreme = (name: string, dash: Trace['dash'], pick: typeof Math.max): Trace => {
    const among = (values: (number | null | undefined)[]) => {
      const known = values.filter((value) => value != null);
      return known.length > 0 ? pick(...known) : undefined;
    };
    const values = periods.map((index) => among(each.map((trace) => trace.values[index])) ?? null);
    return { ...together, name, dash, values, initial: among(each.map(({ initial }) => initial)) };
  };
  return [together, extreme('Highest', 'dashed', Math.max), extreme('Lowest', 'dotted', Math.min)];
}
