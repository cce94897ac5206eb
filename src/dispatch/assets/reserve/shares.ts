import { total } from '../../../core/numbers.js';
import { constant, SIDES, type Holders, type Side } from '../../parts/headroom.js';
import { eachPeriod, type Horizon } from '../../parts/horizon.js';
import { evaluate, extreme } from '../../parts/model-context.js';
import { Dimension, Expression, term, type Programme } from '../../parts/programme.js';
import type { ReservePlant, ReserveSetpoints, ResolvedProduct } from './physics.js';

export interface ReserveColumns {
  /** [product][period]. May be given, to share the offer with other copies of the plant. */
  offers: Expression[][];
  /** [product][provider][period]; undefined where it holds nothing. */
  shares: (number | undefined)[][][];
}

interface Share {
  product: ResolvedProduct;
  column: number;
}

/** Less than this is the solver's rounding. */
const NOISE_MW = 1e-9;

/** `reachMw` is what its providers could hold at most in each period. */
function addOffer(programme: Programme, product: ResolvedProduct, reachMw: number[]): Expression[] {
  const { fixedMw, price, lotMw } = product;
  const offer = fixedMw.map((mw = 0) =>
    product.mayFallShort && mw > 0 ? term(programme.addColumn(0, mw)) : constant(mw),
  );
  for (const block of product.blocks) {
    const open = block.filter((t) => fixedMw[t] === undefined);
    const mostMw = Math.min(product.maxMw, ...open.map((t) => reachMw[t]!));
    const most = lotMw ? Math.floor(mostMw / lotMw + 1e-9) : mostMw;
    // What earns nothing is not offered.
    if (most <= 0 || total(open.map((t) => price[t]!)) <= 0) continue;
    const column = programme.addColumn(0, most, lotMw ? Dimension.share : Dimension.power);
    if (lotMw) programme.integers.push(column);
    for (const t of open) offer[t] = term(column, lotMw);
  }
  return offer;
}

/** A room that is given as a number may be a rounding below zero, or gone: then nothing fits. */
function addFit(
  programme: Programme,
  t: number,
  used: Expression,
  room: Expression,
  couples = false,
): number | undefined {
  if (extreme(programme, used, 1) <= 0) return undefined;
  const excess = new Expression().addExpression(used);
  excess.addExpression(room.columns.length > 0 ? room : constant(Math.max(0, room.constant)), -1);
  if (extreme(programme, excess, 1) <= 0) return undefined;
  return programme[couples ? 'addCouplingRow' : 'addRow'](t, -Infinity, excess, 0);
}

function sumOf(shares: Share[], side: Side, weightOf = (_: ResolvedProduct) => 1): Expression {
  const sum = new Expression();
  for (const { product, column } of shares) if (product.sides.includes(side)) sum.add(column, weightOf(product));
  return sum;
}

/** The amount of each product, its providers' shares, and the rows that make those fit. */
export function addShares(
  programme: Programme,
  plant: Horizon & ReservePlant,
  holders: Holders[],
  sharedOffers?: Expression[][],
): ReserveColumns {
  const providers = new Map(holders.flatMap((each) => each.providers ?? []).map((each) => [each.key, each]));
  const held = eachPeriod(plant, () => new Map<string, Share[]>());
  const offers: Expression[][] = [];
  const shares = plant.reserveProducts.map((product, k) => {
    const reachMw = product.providers.map((key) =>
      eachPeriod(plant, (t) =>
        Math.min(...product.sides.map((side) => providers.get(key)!.room(side, t)?.atMostMw ?? 0)),
      ),
    );
    const togetherMw = eachPeriod(plant, (t) => total(reachMw.map((each) => each[t]!)));
    offers[k] = sharedOffers?.[k] ?? addOffer(programme, product, togetherMw);
    const columns = product.providers.map((): (number | undefined)[] => []);
    offers[k].forEach((offer, t) => {
      const mostMw = extreme(programme, offer, 1);
      if (mostMw <= 0) return;
      const excess = new Expression();
      product.providers.forEach((key, index) => {
        if (reachMw[index]![t]! <= 0) return;
        const column = (columns[index]![t] = programme.addColumn(0, Math.min(mostMw, reachMw[index]![t]!)));
        held[t]!.set(key, [...(held[t]!.get(key) ?? []), { product, column }]);
        excess.add(column);
      });
      // An award that nobody can hold still needs a column, for solvers to see that its row cannot be met.
      if (excess.columns.length === 0) excess.add(programme.addColumn(0, 0));
      programme.addCouplingRow(t, 0, excess.addExpression(offer, -1), 0);
    });
    return columns;
  });

  const passages = holders.flatMap((each) => each.passages ?? []);
  held.forEach((byProvider, t) => {
    for (const side of SIDES) {
      for (const [key, own] of byProvider) {
        const room = providers.get(key)!.room(side, t);
        if (!room) continue;
        addFit(programme, t, sumOf(own, side), room.mw);
        const energy = sumOf(own, side, ({ sustainHours }) => sustainHours);
        for (const mwh of room.mwh ?? []) addFit(programme, t, energy, mwh);
      }
      for (const passage of passages) {
        const behind = [...byProvider].flatMap(([key, own]) => ((passage.behind?.has(key) ?? true) ? own : []));
        const row = addFit(programme, t, sumOf(behind, side), passage.roomMw(side, t), !passage.behind);
        if (row !== undefined) passage.onRow?.(side, t, row);
      }
    }
  });
  return { offers, shares };
}

export function readShares({ offers, shares }: ReserveColumns, values: Float64Array): ReserveSetpoints {
  const clean = (mw: number) => (mw < NOISE_MW ? 0 : Number(mw.toPrecision(14)));
  return {
    offeredMw: offers.map((offer) => Float64Array.from(offer, (mw) => clean(evaluate(mw, values)))),
    sharesMw: shares.map((ofProduct, k) =>
      ofProduct.map((columns) =>
        Float64Array.from(offers[k]!, (_, t) => (columns[t] === undefined ? 0 : clean(values[columns[t]]!))),
      ),
    ),
  };
}
