import { Ctx, FieldResolver, Float, Int, Resolver, Root } from 'type-graphql';
import { hasSchedule, placesOf, type CaseFile, type SolvedResult } from '../../dispatch/index.js';
import type { Run } from '../../platform/database.js';
import { periodsOf, scheduleOf } from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { JsonScalar } from '../common/scalars.js';
import { DispatchRunType } from './dispatch-run-type.js';
import { loadCaseFile, loadResultFile, loadSolvedResult, loadSummary } from '../runs/loaders.js';
import { PlaceScheduleType } from './place-type.js';
import {
  ConvergencePointType,
  CostBreakdownType,
  CurtailmentType,
  DispatchExplanationType,
  STOP_REASONS,
  StopReasonEnum,
} from './result-types.js';
import { DispatchPeriodType, ScheduleType } from './schedule-types.js';

async function viewOf<View>(
  context: RequestContext,
  run: Run,
  view: (caseFile: CaseFile, result: SolvedResult) => View,
) {
  const [caseFile, result] = await Promise.all([loadCaseFile(context, run), loadSolvedResult(context, run)]);
  return caseFile && result && view(caseFile, result);
}

@Resolver(() => DispatchRunType)
export class DispatchResultResolver {
  @FieldResolver(() => Float, {
    nullable: true,
    description: 'Cash cost plus penalties, in currency. Negative for a net income.',
  })
  async totalCost(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadSummary(context, run))?.totalCost;
  }

  @FieldResolver(() => Float, { nullable: true, description: 'What is paid less what is earned, in currency.' })
  async cashCost(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadSummary(context, run))?.cashCost;
  }

  @FieldResolver(() => Float, { nullable: true, description: 'Penalties, which nobody pays, in currency.' })
  async penaltyCost(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadSummary(context, run))?.penaltyCost;
  }

  @FieldResolver(() => Float, { nullable: true, description: 'Proven: no schedule costs less than this, in currency.' })
  async lowerBound(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadSummary(context, run))?.lowerBound;
  }

  @FieldResolver(() => Float, { nullable: true, description: '`totalCost` less `lowerBound`, in currency.' })
  async gap(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadSummary(context, run))?.gap;
  }

  @FieldResolver(() => Float, {
    nullable: true,
    description: 'The gap in percent of the total cost. Null too where that is 0 and the gap is not.',
  })
  async gapPercent(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadSummary(context, run))?.gapPercent;
  }

  @FieldResolver(() => Boolean, { nullable: true, description: 'Whether the gap is at most 0.01%.' })
  async optimal(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadSummary(context, run))?.optimal;
  }

  @FieldResolver(() => Float, { nullable: true, description: 'Emissions of the gas units, in tonnes.' })
  async emissionsTonnes(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadSummary(context, run))?.emissionsTonnes;
  }

  @FieldResolver(() => CostBreakdownType, {
    nullable: true,
    description: 'The parts of the total cost. Under uncertainty, weighted over all trajectories.',
  })
  async costs(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadSolvedResult(context, run))?.costs;
  }

  @FieldResolver(() => CurtailmentType, {
    nullable: true,
    description: 'Wind and sun that are not used, and why. Under uncertainty, that of `schedule` alone.',
  })
  async curtailment(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadSolvedResult(context, run))?.curtailment;
  }

  @FieldResolver(() => ScheduleType, { nullable: true, description: 'The plan of each asset.' })
  schedule(@Root() run: Run, @Ctx() context: RequestContext) {
    return viewOf(context, run, scheduleOf);
  }

  @FieldResolver(() => [PlaceScheduleType], {
    nullable: true,
    description: 'The flow and prices of each HVDC link, and then of each site.',
  })
  places(@Root() run: Run, @Ctx() context: RequestContext) {
    return viewOf(context, run, placesOf);
  }

  @FieldResolver(() => [DispatchPeriodType], { nullable: true, description: 'The balance and prices of each period.' })
  periods(@Root() run: Run, @Ctx() context: RequestContext) {
    return viewOf(context, run, periodsOf);
  }

  @FieldResolver(() => [Float], {
    nullable: true,
    description: 'Cost of further demand in each period, in currency per MWh. Null too if not found in time.',
  })
  async marginalPrices(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadSolvedResult(context, run))?.marginalPrices;
  }

  @FieldResolver(() => [ConvergencePointType], {
    nullable: true,
    description: 'The iterations that improved the cost, and the last.',
  })
  async convergence(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadSolvedResult(context, run))?.convergence;
  }

  @FieldResolver(() => Int, { nullable: true, description: 'Generations of a search, or rounds of the exact solver.' })
  async iterations(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadResultFile(context, run))?.iterations;
  }

  @FieldResolver(() => Int, { nullable: true, description: 'Schedules that a search costed; 0 for EXACT.' })
  async evaluations(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadResultFile(context, run))?.evaluations;
  }

  @FieldResolver(() => Float, { nullable: true, description: 'The time that solving took, in milliseconds.' })
  async solveMs(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadResultFile(context, run))?.solveMs;
  }

  @FieldResolver(() => StopReasonEnum, { nullable: true, description: 'Why solving ended.' })
  async stoppedBy(@Root() run: Run, @Ctx() context: RequestContext) {
    const result = await loadResultFile(context, run);
    return result && STOP_REASONS[result.stoppedBy];
  }

  @FieldResolver(() => DispatchExplanationType, {
    nullable: true,
    description: 'Why there is no schedule, for a run that failed as INFEASIBLE or NO_SCHEDULE_FOUND.',
  })
  async explanation(@Root() run: Run, @Ctx() context: RequestContext) {
    const result = await loadResultFile(context, run);
    if (!result || hasSchedule(result)) return null;
    return { proven: result.status === 'INFEASIBLE', message: result.explanation, shortfalls: result.shortfalls };
  }

  @FieldResolver(() => JsonScalar, {
    nullable: true,
    description: 'The result as `windlass dispatch --json` prints it. An infeasible run has it too.',
  })
  resultFile(@Root() run: Run, @Ctx() context: RequestContext) {
    return loadResultFile(context, run);
  }
}
