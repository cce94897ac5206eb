import { clamp } from '../../../core/numbers.js';

/** The value at `key` of a rising polyline that is level beyond its ends; at a jump, its lower or upper end. */
function lookUp(keys: Float64Array, values: Float64Array, count: number, key: number, upper: boolean): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (upper ? keys[middle]! <= key : keys[middle]! < key) low = middle + 1;
    else high = middle;
  }
  return between(keys, values, count, low, key);
}

/** The same, given the first point past `key`. */
function between(keys: Float64Array, values: Float64Array, count: number, next: number, key: number): number {
  if (next === 0) return values[0]!;
  if (next === count) return values[count - 1]!;
  if (key === keys[next]) return values[next]!;
  const share = (key - keys[next - 1]!) / (keys[next]! - keys[next - 1]!);
  return values[next - 1]! + share * (values[next]! - values[next - 1]!);
}

/**
 * A convex cost over an interval, kept as its marginal cost: a polyline of (amount, price) that rises in both.
 * A level stretch is a linear cost and an upright one a kink.
 */
export class Curve {
  amounts = new Float64Array(16);
  prices = new Float64Array(16);
  count = 0;

  get lowest(): number {
    return this.amounts[0]!;
  }

  get highest(): number {
    return this.amounts[this.count - 1]!;
  }

  clear(): this {
    this.count = 0;
    return this;
  }

  /** Appends a point, lifted where rounding would make the line fall. */
  push(amount: number, price: number): this {
    const last = this.count - 1;
    if (last >= 0) {
      const { amounts, prices } = this;
      if (amount < amounts[last]!) amount = amounts[last]!;
      if (price < prices[last]!) price = prices[last]!;
      if (amount === amounts[last] && price === prices[last]) return this;
      if (last > 0 && (amount === amounts[last - 1] || price === prices[last - 1])) this.count--;
    }
    if (this.count === this.amounts.length) this.grow();
    this.amounts[this.count] = amount;
    this.prices[this.count++] = price;
    return this;
  }

  /** Becomes a cost whose marginal is `price + slope × amount`. */
  setLine(lowest: number, highest: number, price: number, slope: number): this {
    return this.clear()
      .push(lowest, price + slope * lowest)
      .push(highest, price + slope * highest);
  }

  priceAt(amount: number, upper: boolean): number {
    return lookUp(this.amounts, this.prices, this.count, amount, upper);
  }

  amountAt(price: number, upper: boolean): number {
    return lookUp(this.prices, this.amounts, this.count, price, upper);
  }

  /** Of the amounts with the least cost, the one nearest to `preferred`. */
  cheapest(preferred: number): number {
    return clamp(preferred, this.amountAt(0, false), this.amountAt(0, true));
  }

  /** The cost of `amount` above that of the lowest amount. */
  costAt(amount: number): number {
    const { amounts, prices } = this;
    let cost = 0;
    for (let i = 1; i < this.count && amounts[i - 1]! < amount; i++) {
      const end = Math.min(amount, amounts[i]!);
      cost += ((end - amounts[i - 1]!) * (prices[i - 1]! + between(amounts, prices, this.count, i, end))) / 2;
    }
    return cost;
  }

  /** Keeps the part between two amounts, or the nearest end when there is none. */
  clip(lowest: number, highest: number): this {
    if (lowest <= this.lowest && highest >= this.highest) return this;
    const from = clamp(lowest, this.lowest, this.highest);
    const to = clamp(highest, from, this.highest);
    spare.clear().push(from, this.priceAt(from, true));
    for (let i = 0; i < this.count && this.amounts[i]! < to; i++) {
      if (this.amounts[i]! > from) spare.push(this.amounts[i]!, this.prices[i]!);
    }
    spare.push(to, this.priceAt(to, false));
    return this.takeSpare();
  }

  /** Adds another cost of the same amount. Beyond its ends, the other keeps its end prices. */
  add(other: Curve): this {
    const { lowest, highest } = this;
    merge(this, other, false);
    return this.takeSpare().clip(lowest, highest);
  }

  /** Becomes the least cost of an amount that two sources share: their amounts add at each price. */
  setShared(first: Curve, second: Curve): this {
    merge(first, second, true);
    return this.takeSpare();
  }

  private takeSpare(): this {
    const { amounts, prices } = this;
    this.amounts = spare.amounts;
    this.prices = spare.prices;
    this.count = spare.count;
    spare.amounts = amounts;
    spare.prices = prices;
    return this;
  }

  private grow(): void {
    const { amounts, prices } = this;
    this.amounts = new Float64Array(2 * this.count);
    this.prices = new Float64Array(2 * this.count);
    this.amounts.set(amounts);
    this.prices.set(prices);
  }
}

/** Results are built here and swapped in, so that the inner loops allocate nothing. */
const spare = new Curve();

/** Sums two curves into `spare`: amounts at each price, or prices at each amount. */
function merge(a: Curve, b: Curve, byPrice: boolean): void {
  const aKeys = byPrice ? a.prices : a.amounts;
  const aValues = byPrice ? a.amounts : a.prices;
  const bKeys = byPrice ? b.prices : b.amounts;
  const bValues = byPrice ? b.amounts : b.prices;
  spare.clear();
  for (let i = 0, j = 0; i < a.count || j < b.count;) {
    const aKey = i < a.count ? aKeys[i]! : Infinity;
    const bKey = j < b.count ? bKeys[j]! : Infinity;
    const key = Math.min(aKey, bKey);
    const value = between(aKeys, aValues, a.count, i, key) + between(bKeys, bValues, b.count, j, key);
    if (byPrice) spare.push(value, key);
    else spare.push(key, value);
    if (!(aKey > key)) i++;
    if (!(bKey > key)) j++;
  }
}
