/** Σ coefficients·columns + constant. */
export class Expression {
  readonly columns: number[] = [];
  readonly coefficients: number[] = [];
  constant = 0;

  add(column: number, coefficient = 1): this {
    if (coefficient === 0) return this;
    this.columns.push(column);
    this.coefficients.push(coefficient);
    return this;
  }

  addExpression(other: Expression, weight = 1): this {
    other.columns.forEach((column, index) => this.add(column, weight * other.coefficients[index]!));
    this.constant += weight * other.constant;
    return this;
  }
}

export function term(column: number, coefficient = 1): Expression {
  return new Expression().add(column, coefficient);
}

/** `column` stands for the square of column `of`, which is 0 whenever the binary `on` is. */
export interface Square {
  column: number;
  of: number;
  on?: number;
}

/** Two columns from 0 up, of which at most one may be positive. */
export type ExclusivePair = readonly [number, number];

export interface ChainPlan {
  /** Proven: no plan that keeps the chain's rows and pairs costs less. */
  lowerBound: number;
  /** The side that the plan leaves at 0, of each pair that it uses. */
  closed: number[];
}

/** One asset's exclusive pairs, one a period, and the columns and rows that tie them. The asset knows its own law. */
export interface PairChain {
  pairs: ExclusivePair[];
  columns: number[];
  rows: number[];
  /** Expressions that are never negative while a period's pair is kept. Each begins with one of its sides. */
  cuts(period: number, bounds: Bounds): Expression[];
  /** At the given costs of the columns; undefined when there is none. */
  cheapestPlan(costs: Float64Array, bounds: Bounds): ChainPlan | undefined;
}

/** The binaries of a unit's states, whose bounds hold its outages and the state that it carries in. */
export interface StateChain {
  on: number[];
  start: number[];
  stop: number[];
  initiallyOn: boolean;
  minUpPeriods: number;
  minDownPeriods: number;
  minimumTimeRows: number[];
}

/**
 * An asset that can find its own cheapest plan at any costs of its columns. Every mix of its plans keeps its own rows. Its
 * work and memory grow with the square of the horizon.
 */
export interface SelfPlanner {
  columns: number[];
  /** Its own, as ranges from the first up to the end. */
  rows: [number, number][];
  states: StateChain | undefined;
  /** Its columns of power, by period. */
  output: number[];
  /** Writes the plan into `values` and returns its cost, which is infinite without one. Obeys bounds on its states. */
  plan(costs: Float64Array, bounds: Bounds, values: Float64Array): number;
  /** By period, how much dearer the cheapest plan gets if it must be off there, and if it must be on. */
  regrets(costs: Float64Array, bounds: Bounds): [off: Float64Array, on: Float64Array];
}

/** What a column counts. A row counts the highest of these among its columns. Energy goes with power. */
export const Dimension = { share: 0, power: 1, square: 2, money: 3 } as const;

/** Of equally cheap schedules, the best has least of the first, then of the second, then of the third. */
export const TIE_WEIGHTS = { discharge: 2 ** 16, curtailment: 2 ** 8, charge: 1 };

export interface Bounds {
  lower: number[];
  upper: number[];
}

/**
 * A minimisation over columns with finite bounds and linear rows, plus squares, binaries and exclusive pairs. It names
 * no solver. Chains say what its structure is, which lets a solver round and bound it far better than row by row.
 */
export class Programme implements Bounds {
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly cost: number[] = [];
  constantCost = 0;
  /** A second objective, which chooses among the solutions of least cost. */
  readonly tieCost: number[] = [];
  readonly dimension: number[] = [];

  readonly rowStart = [0];
  readonly rowColumns: number[] = [];
  readonly rowCoefficients: number[] = [];
  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  readonly rowPeriod: number[] = [];
  /** The rows that tie assets together; without them the programme falls apart into one piece an asset. */
  readonly couplingRows: number[] = [];

  readonly squares: Square[] = [];
  readonly pairs: ExclusivePair[] = [];
  readonly chains: PairChain[] = [];
  readonly states: StateChain[] = [];
  readonly planners: SelfPlanner[] = [];
  /** Columns that take whole numbers, such as lots of reserve. Any solution stays one if they are rounded down. */
  readonly integers: number[] = [];

  get columnCount(): number {
    return this.cost.length;
  }

  get rowCount(): number {
    return this.rowLower.length;
  }

  get binaries(): number[] {
    return this.states.flatMap((chain) => chain.on);
  }

  /** Whether any column must be whole. */
  get isDiscrete(): boolean {
    return this.states.length + this.integers.length > 0;
  }

  /** Bounds must be finite: that is what makes any set of prices prove a lower bound. */
  addColumn(lower: number, upper: number, dimension: number = Dimension.power): number {
    this.dimension.push(dimension);
    this.tieCost.push(0);
    this.lower.push(lower);
    this.upper.push(upper);
    return this.cost.push(0) - 1;
  }

  /** `of` must not be negative, and the new column must only ever be pushed down. */
  addSquare(of: number, on?: number): number {
    const column = this.addColumn(this.lower[of]! ** 2, this.upper[of]! ** 2, Dimension.square);
    this.squares.push({ column, of, on });
    return column;
  }

  /** `period` is the last one that the row touches. A column may appear in the expression only once. */
  addRow(period: number, lower: number, expression: Expression, upper: number): number {
    for (const column of expression.columns) this.rowColumns.push(column);
    for (const coefficient of expression.coefficients) this.rowCoefficients.push(coefficient);
    this.rowStart.push(this.rowColumns.length);
    this.rowLower.push(lower - expression.constant);
    this.rowUpper.push(upper - expression.constant);
    return this.rowPeriod.push(period) - 1;
  }

  addCouplingRow(period: number, lower: number, expression: Expression, upper: number): number {
    const row = this.addRow(period, lower, expression, upper);
    this.couplingRows.push(row);
    return row;
  }

  rowSum(row: number, values: Float64Array): number {
    let sum = 0;
    for (let k = this.rowStart[row]!; k < this.rowStart[row + 1]!; k++) {
      sum += this.rowCoefficients[k]! * values[this.rowColumns[k]!]!;
    }
    return sum;
  }

  /** Adds to the objective. */
  minimise(expression: Expression, weight = 1): void {
    expression.columns.forEach((column, index) => (this.cost[column]! += weight * expression.coefficients[index]!));
    this.constantCost += weight * expression.constant;
  }

  /** Says what a column adds to (`sign` 1) or takes from (−1) in the rule for ties. */
  countInTies(column: number, what: keyof typeof TIE_WEIGHTS, sign = 1): void {
    this.tieCost[column] = sign * TIE_WEIGHTS[what];
  }

  /** A copy to which rows and columns can be added. */
  copy(): Programme {
    const fields = Object.entries(this).map(([name, value]: [string, unknown]) => [
      name,
      Array.isArray(value) ? value.slice() : value,
    ]);
    return Object.assign(new Programme(), Object.fromEntries(fields)) as Programme;
  }
}
