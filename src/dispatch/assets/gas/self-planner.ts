import type { Bounds, SelfPlanner } from '../../parts/programme.js';
import type { UnitStates } from './commitment.js';
import type { ResolvedGasUnit } from './physics.js';
import { Runs, type UnitColumns } from './runs.js';

// Shared by all units. For each node, the cost of keeping its state up to each period and leaving it there.
let table = { all: new Float64Array(0), spells: [] as Float64Array[] };

function emptyTable(periods: number): Float64Array[] {
  if (table.spells.length !== 2 * periods) {
    const all = new Float64Array(2 * periods * (periods + 1));
    const spellsOf = (node: number) => all.subarray(node * (periods + 1), (node + 1) * (periods + 1));
    table = { all, spells: Array.from({ length: 2 * periods }, (_, node) => spellsOf(node)) };
  }
  table.all.fill(Infinity);
  return table.spells;
}

/**
 * A unit's cheapest plan as a shortest path over its spells on and off (Frangioni and Gentile 2006). Node 2·t begins a
 * spell of the initial state in period t, and node 2·t + 1 one of the other.
 */
export class GasPlanner implements SelfPlanner {
  private listed: number[] | undefined;

  constructor(
    private readonly unit: ResolvedGasUnit,
    private readonly own: UnitColumns,
    readonly states: UnitStates | undefined,
    readonly rows: [number, number][],
  ) {}

  get output(): number[] {
    return this.own.power;
  }

  get columns(): number[] {
    if (this.listed) return this.listed;
    const { own, states } = this;
    const cold = states?.cold.flatMap((columns) => columns.filter((column, t) => column !== states.start[t])) ?? [];
    const all = [own.power, own.reserve, own.square, ...own.above, cold, states?.on, states?.start, states?.stop];
    return (this.listed = all.flat().filter((column) => column !== undefined));
  }

  plan(costs: Float64Array, bounds: Bounds, values: Float64Array): number {
    const { states } = this;
    const periods = this.output.length;
    const runs = new Runs(this.unit, this.own, states, costs, bounds);
    const { cheapest, cameFrom } = this.forward(this.spells(runs, costs));
    let node = 2 * periods + Number(cheapest[2 * periods + 1]! < cheapest[2 * periods]!);
    const cost = cheapest[node]!;
    for (const column of this.columns) values[column] = 0;
    for (; node > 0 && cost < Infinity; node = cameFrom[node]!) {
      const [first, end, isOn] = [cameFrom[node]! >> 1, node >> 1, this.isOn(cameFrom[node]!)];
      if (isOn && end > first) runs.write(first, end, values);
      if (!states) continue;
      for (let t = first; isOn && t < end; t++) values[states.on[t]!] = 1;
      if (end === periods) continue;
      values[(isOn ? states.stop : states.start)[end]!] = 1;
      for (let k = 0; !isOn && k < states.cold.length; k++) {
        if (this.isCold(k, first, end)) values[states.cold[k]![end]!] = 1;
      }
    }
    return cost;
  }

  regrets(costs: Float64Array, bounds: Bounds): [Float64Array, Float64Array] {
    const periods = this.output.length;
    const spells = this.spells(new Runs(this.unit, this.own, this.states, costs, bounds), costs);
    const { cheapest } = this.forward(spells);
    const least = Math.min(cheapest[2 * periods]!, cheapest[2 * periods + 1]!);
    const rest = new Float64Array(2 * periods + 2);
    const [off, on] = [new Float64Array(periods).fill(Infinity), new Float64Array(periods).fill(Infinity)];
    for (let node = 2 * periods - 1; node >= 0; node--) {
      const regret = this.isOn(node) ? on : off;
      let onward = Infinity;
      for (let end = periods; end >= node >> 1; end--) {
        if (end < periods) regret[end] = Math.min(regret[end]!, cheapest[node]! + onward - least);
        onward = Math.min(onward, spells[node]![end]! + rest[2 * end + 1 - (node & 1)]!);
      }
      rest[node] = onward;
    }
    return [off, on];
  }

  private isOn(node: number): boolean {
    return ((node & 1) === 0) === this.unit.initiallyOn;
  }

  /** Whether a start after a spell off is the unit's kth colder start, and has a column of its own for that. */
  private isCold(k: number, first: number, t: number): boolean {
    const { unit, states } = this;
    const column = states!.cold[k]![t];
    if (column === undefined || column === states!.start[t]) return false;
    return (first === 0 && !unit.initiallyOn) || t - first >= unit.commitment!.colderStarts[k]!.afterPeriods;
  }

  private spells(runs: Runs, costs: Float64Array): Float64Array[] {
    const { unit, states } = this;
    const periods = this.output.length;
    const spells = emptyTable(periods);
    runs.tabulate((first) => spells[2 * first + Number(!unit.initiallyOn)]!);
    if (unit.initiallyOn) spells[0]![0] = 0;
    for (let node = 0; node < 2 * periods; node++) {
      const [row, first, isOn] = [spells[node]!, node >> 1, this.isOn(node)];
      if (first > 0 && runs.isHeld(first - 1, isOn ? 1 : 0)) continue;
      const earliest = node === 0 ? 0 : first + ((isOn ? states?.minUpPeriods : states?.minDownPeriods) ?? 1);
      for (let end = first; end < periods; end++) {
        if (end < earliest && !(isOn && unit.out[end])) row[end] = Infinity;
        else if (isOn) row[end]! += states ? costs[states.stop[end]!]! : 0;
        else row[end] = states ? this.startCost(first, end, costs) : 0;
        if (runs.isHeld(end, isOn ? 0 : 1)) break;
        if (!isOn && end === periods - 1) row[periods] = 0;
      }
    }
    return spells;
  }

  private startCost(first: number, t: number, costs: Float64Array): number {
    const { start, cold } = this.states!;
    let cost = costs[start[t]!]!;
    for (let k = 0; k < cold.length; k++) if (this.isCold(k, first, t)) cost += costs[cold[k]![t]!]!;
    return cost;
  }

  private forward(spells: Float64Array[]) {
    const periods = this.output.length;
    const cheapest = new Float64Array(2 * periods + 2).fill(Infinity);
    const cameFrom = new Int32Array(cheapest.length);
    cheapest[0] = 0;
    for (let node = 0; node < 2 * periods; node++) {
      const [row, before] = [spells[node]!, cheapest[node]!];
      for (let end = node >> 1; end <= periods && before < Infinity; end++) {
        const next = 2 * end + 1 - (node & 1);
        if (before + row[end]! >= cheapest[next]!) continue;
        cheapest[next] = before + row[end]!;
        cameFrom[next] = node;
      }
    }
    return { cheapest, cameFrom };
  }
}
