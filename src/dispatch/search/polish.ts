import { total } from '../../core/numbers.js';
import { partsOf, type ResolvedCase, type Setpoints } from '../assets/registry.js';
import type { BestKnown } from '../exact/best-known.js';
import { solveConvex } from '../exact/convex/convex.js';
import { FEW_STATES } from '../exact/decompose.js';
import { dive, type Candidate } from '../exact/directions.js';
import { closedSides, holdChoices } from '../exact/hold.js';
import { Neighbourhoods } from '../exact/neighbourhoods.js';
import { closeGap } from '../exact/outer-approximation.js';
import { finishDraft, replanChains, round, roundMix } from '../exact/rounding.js';
import { costOf } from '../exact/convex/solution.js';
import { breakTies } from '../exact/ties.js';
import { negligibleCost } from '../exact/convex/units.js';
import type { Programme } from '../parts/programme.js';
import { readSetpoints, type PlantModel } from '../programme/plant.js';
import { OPTIMAL_GAP_PERCENT } from '../result/result.js';
import type { Ledger } from './ledger.js';
import { movesFrom, type Choices, type Finished } from './moves.js';

/** Trying other choices is dearer than decoding genes: it counts as one evaluation for this many columns. */
const COLUMNS_PER_EVALUATION = 15;
/** With its states held, a large programme is quickly solved, and must leave some budget for choosing them. */
const MAX_CHARGED_COLUMNS = 3000;
/** Neighbourhoods in a row without a gain, after which a first search tries no more. */
const MAX_FAILURES = 5;
/** An early schedule that may be further from the optimum is improved before the method begins. */
const DECENT_GAP = 0.02;
/** The one neighbourhood of a small programme with few states is all of it. */
const SHORT_BRANCHING = { maxNodes: 200, maxRounds: 3 };

const ripplesIn = (plant: ResolvedCase) =>
  partsOf('search').flatMap(({ ripple }) => (ripple?.isIn(plant) ? [ripple] : []));

/** Whether the plant has costs that the programme leaves out. */
export const hasRipples = (plant: ResolvedCase) => ripplesIn(plant).length > 0;

/** The search chooses what is discrete, and the convex programme finishes the rest. Then other choices are tried. */
export class Polish {
  private readonly ripples;
  private best: Finished | undefined;
  private hasDived = false;

  constructor(
    private readonly model: PlantModel,
    private readonly known: BestKnown,
    private readonly ledger: Ledger,
    private readonly seed: number,
    private readonly searchesBefore = 0,
  ) {
    this.ripples = ripplesIn(model.plant);
  }

  /** Whether the programme has every cost. */
  get isSmooth(): boolean {
    return this.ripples.length === 0;
  }

  get isProven(): boolean {
    return this.isSmooth && this.known.isClosed;
  }

  /** Among many units a generation is slow, and may well keep no schedule within the ramps. */
  get hasEarlyStart(): boolean {
    return this.known.mix !== undefined;
  }

  async *startEarly(): AsyncGenerator<void> {
    await round(this.known);
    yield this.keepKnown();
    if (!this.known.isWithin(DECENT_GAP)) yield* this.divePatiently();
  }

  /** The best schedule with the states and directions of these setpoints, which need not keep the limits. */
  async finish(setpoints: Setpoints): Promise<void> {
    // A relaxation that needed no choice is already that schedule.
    if (this.isProven) return this.keep(this.read(this.known.programme, this.known.best!));
    const closed = closedSides(this.known.programme, this.model, setpoints);
    this.keep((await this.attempt({ setpoints, closed })) ?? (await this.attempt({ setpoints, closed: [] })));
  }

  /** Yields after each step that may have paid. */
  async *improve(start: Setpoints): AsyncGenerator<void, 'converged' | 'iterationLimit'> {
    const { known, ledger } = this;
    yield await this.finish(start);
    if (!this.isProven && (this.isSmooth || !this.best || known.programme.states.length > 0)) {
      await round(known);
      await replanChains(known);
      yield this.keepKnown();
      yield* this.improveStates();
    }
    // Moves that failed are passed over until the end of the list, and then tried again if others have paid since.
    for (let [failed, isStale] = [0, false]; this.best && !this.isProven && ledger.left > 0;) {
      const before: Finished = this.best;
      let position = 0;
      for (const move of movesFrom(this.model, before, known.options.shouldStop)) {
        if (position++ < failed) continue;
        this.keep(await this.attempt(move));
        if (this.best !== before || ledger.left <= 0) break;
        failed++;
      }
      ledger.poll();
      if (this.best !== before) isStale ||= failed > 0;
      else if (isStale) [failed, isStale] = [0, false];
      else break;
      yield;
    }
    yield await this.breakRippledTies();
    return ledger.left > 0 ? 'converged' : 'iterationLimit';
  }

  private async *improveStates(): AsyncGenerator<void> {
    const { known, ledger, searchesBefore } = this;
    const goesOn = () => !known.isWithin(OPTIMAL_GAP_PERCENT / 100) && !known.mustWindUp;
    const states = known.programme.binaries.length;
    if (known.isSmall && states > 0 && states <= FEW_STATES && ledger.left > 0) {
      const { options } = known;
      known.options = { ...options, targetGapPercent: OPTIMAL_GAP_PERCENT };
      await closeGap(known, { ...SHORT_BRANCHING, shouldWindUp: options.shouldWindUp });
      known.options = options;
      this.spend(known.programme.columnCount);
      yield this.keepKnown();
    }
    if (goesOn()) yield* this.divePatiently();
    const near = goesOn() ? Neighbourhoods.of(known, this.seed) : undefined;
    const maxFailures = MAX_FAILURES * (1 + searchesBefore);
    while (near && !near.areExhausted && near.failures < maxFailures && ledger.left > 0 && goesOn()) {
      this.spend(await near.step());
      yield this.keepKnown();
    }
    // Other moves go by the duals.
    if (!known.best?.isDraft || known.programme.pairs.length === 0) return;
    await finishDraft(known);
    yield this.keepKnown();
    if (this.isSmooth) this.best = this.read(known.programme, known.best);
  }

  private async *divePatiently(): AsyncGenerator<void> {
    if (!this.known.mix || this.hasDived || this.searchesBefore > 0) return;
    this.hasDived = true;
    await roundMix(this.known, 'patient');
    yield this.keepKnown();
  }

  private keepKnown(): void {
    const { programme, best } = this.known;
    this.ledger.poll();
    this.keep(best && this.read(programme, best));
  }

  private spend(columns: number): void {
    this.ledger.evaluations += Math.min(this.ledger.left, Math.ceil(columns / COLUMNS_PER_EVALUATION));
  }

  private async attempt({ setpoints, closed }: Choices): Promise<Finished | undefined> {
    const { known, ledger, model } = this;
    const programme = this.isSmooth ? known.programme : known.programme.copy();
    for (const ripple of this.ripples) ripple.addCeiling(programme, model, setpoints);
    const bounds = holdChoices(programme, model, setpoints, closed);
    const found = await dive(programme, (next) => solveConvex(programme, next, known.options.shouldStop), bounds);
    ledger.poll();
    this.spend(Math.min(programme.columnCount, programme.states.length > 0 ? MAX_CHARGED_COLUMNS : Infinity));
    return found && this.read(programme, found);
  }

  private read(programme: Programme, candidate: Candidate): Finished {
    const { model, known } = this;
    const values = candidate.solution.values.slice(0, known.programme.columnCount);
    const setpoints = readSetpoints(model, values);
    const cost =
      costOf(known.programme, values) + total(this.ripples.map((ripple) => ripple.cost(model.plant, setpoints)));
    return { programme, candidate, setpoints, cost };
  }

  private keep(found: Finished | undefined): void {
    const toBeat = this.best && this.best.cost - negligibleCost(this.known.programme) - 1e-9 * Math.abs(this.best.cost);
    if (!found || found.cost >= (toBeat ?? Infinity)) return;
    this.best = found;
    if (this.isSmooth) this.known.offer(found.candidate);
    this.ledger.offer({ setpoints: found.setpoints, cost: found.cost, tieCost: 0, breachMw: 0 });
  }

  /** The ties of a smooth case are broken when it is priced. */
  private async breakRippledTies(): Promise<void> {
    const { best, known, ledger } = this;
    if (this.isSmooth || !best || ledger.best!.cost < best.cost - negligibleCost(known.programme)) return;
    const solution = await breakTies(best.programme, best.candidate, solveConvex, known.options.shouldStop);
    ledger.poll();
    const { setpoints, cost } = this.read(best.programme, { ...best.candidate, solution });
    if (cost <= best.cost + negligibleCost(known.programme)) ledger.best = { setpoints, cost, tieCost: 0, breachMw: 0 };
  }
}
