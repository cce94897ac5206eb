import { Arg, Ctx, Field, FieldResolver, Float, Int, ObjectType, Resolver, Root } from 'type-graphql';
import type { Portfolio, Publication, Run } from '../../platform/database.js';
import { MAX_SETPOINT_DAYS, previewPublication, readSetpoints, type SetpointSpan } from '../../runs/index.js';
import { defineLoader, type RequestContext } from '../common/context.js';
import { withoutNulls } from '../common/payload.js';
import { DateScalar, DateTimeScalar } from '../common/scalars.js';
import { PortfolioType } from '../portfolios/types.js';
import { DispatchRunType } from './dispatch-run-type.js';
import { loadCaseFile, loadPublicationsOfDay, loadRun, loadSolvedResult } from '../runs/loaders.js';
import { loadInForce, PublicationType } from './publication-type.js';

@ObjectType('AssetSetpoints', { description: 'One thing that a plan decides for an asset.' })
class AssetSetpointsType {
  @Field(() => String, { description: "The asset's key." })
  asset!: string;

  @Field(() => String, { description: 'Its name in a `Schedule`, such as `powerMw`, `chargeMw` or `soc`.' })
  quantity!: string;

  @Field(() => String, { nullable: true, description: 'Such as `MW` or `share`. Null for a flag, which is 1 or 0.' })
  unit?: string;

  @Field(() => [Float], { description: "One for each period from the span's `start`, in `unit`." })
  values!: number[];
}

@ObjectType('SetpointSpan', { description: 'A stretch of time in which one run is in force.' })
class SetpointSpanType {
  @Field(() => DateTimeScalar, { description: 'When its first period starts.' })
  start!: Date;

  @Field(() => DateTimeScalar, {
    description: 'When it ends. A finer plan that takes over may cut its last period short.',
  })
  end!: Date;

  @Field(() => Int, { description: 'The length of a period, in minutes.' })
  stepMinutes!: number;

  @Field(() => PublicationType, { description: 'The choice that put the run in force.' })
  publication!: Publication;

  @Field(() => DispatchRunType, { description: 'The run behind these setpoints.' })
  run(@Root() { publication }: SetpointSpan, @Ctx() context: RequestContext) {
    return loadRun(context, publication.runId);
  }

  @Field(() => [AssetSetpointsType], { description: 'By asset. Loads and links decide nothing, and have none.' })
  setpoints!: AssetSetpointsType[];
}

@ObjectType('PublicationPreview', { description: 'What publishing a run would do now.' })
class PublicationPreviewType {
  @Field(() => String, { nullable: true, description: 'Why it cannot be published. Null if it can.' })
  obstacle?: string;

  @Field(() => Boolean, {
    description: 'Whether it would become the plan of record, and not only hold from its start.',
  })
  wholeDay!: boolean;

  @Field(() => [PublicationType], { description: 'The plans in force that it would take over from.' })
  replaces!: Publication[];

  @Field(() => [String], { description: 'Reasons to think twice, such as another scenario or a past day.' })
  warnings!: string[];
}

const loadPreview = defineLoader((context, ids: string[]) =>
  Promise.all(ids.map(async (id) => previewPublication(context, (await loadRun(context, id))!))),
);

@Resolver(() => PortfolioType)
export class PortfolioInForceResolver {
  @FieldResolver(() => [PublicationType], {
    description:
      'What holds on a day, in order of time: its plan of record, and each plan that took over from its start.',
  })
  plansInForce(
    @Root() portfolio: Portfolio,
    @Ctx() context: RequestContext,
    @Arg('day', () => DateScalar, { description: 'The local day.' }) day: string,
  ) {
    return loadInForce(context, portfolio.id, day);
  }

  @FieldResolver(() => [SetpointSpanType], {
    description:
      'The setpoints in force in every period that overlaps a span, in order. Time without a plan is left out.',
  })
  setpoints(
    @Root() portfolio: Portfolio,
    @Ctx() context: RequestContext,
    @Arg('from', () => DateTimeScalar, { description: 'The start of the span.' }) from: Date,
    @Arg('to', () => DateTimeScalar, { description: `Its end, within ${MAX_SETPOINT_DAYS} local days.` }) to: Date,
    @Arg('assets', () => [String], { nullable: true, description: 'Their keys; all if left out.' }) assets?: string[],
  ) {
    const source = {
      publicationsOn: (day: string) => loadPublicationsOfDay(context, { portfolioId: portfolio.id, day }),
      async scheduleOf(runId: string) {
        const run = (await loadRun(context, runId))!;
        const [caseFile, result] = await Promise.all([loadCaseFile(context, run), loadSolvedResult(context, run)]);
        return { caseFile: caseFile!, schedule: result!.schedule };
      },
    };
    return readSetpoints(source, portfolio, withoutNulls({ from, to, assets }));
  }
}

@Resolver(() => DispatchRunType)
export class RunInForceResolver {
  @FieldResolver(() => Boolean, { description: 'Whether its setpoints hold for its day, or for some part of it.' })
  async isInForce(@Root() run: Run, @Ctx() context: RequestContext) {
    return (await loadInForce(context, run.portfolioId, run.day!)).some(({ runId }) => runId === run.id);
  }

  @FieldResolver(() => PublicationPreviewType, { description: 'What `runPublish` would do with it now.' })
  publicationPreview(@Root() run: Run, @Ctx() context: RequestContext) {
    return loadPreview(context, run.id);
  }
}
