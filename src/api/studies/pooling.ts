import { Arg, Ctx, Field, FieldResolver, Float, InputType, Mutation, Resolver, Root } from 'type-graphql';
import type { Study } from '../../platform/database.js';
import { readPoolingGains, startPoolingStudy, type MethodName } from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { defineType } from '../common/declared-types.js';
import { payload, withoutNulls } from '../common/payload.js';
import { DateScalar } from '../common/scalars.js';
import { DispatchMethodEnum } from '../runs/dispatch-inputs.js';
import { StudyInput } from './inputs.js';
import { loadStudyResults } from './loaders.js';
import { StudyPayload } from './resolvers.js';
import { StudyType } from './types.js';

@InputType({ description: "The days on which to compare a scenario's sites in the pool and alone." })
class PoolingStudyStartInput extends StudyInput {
  @Field(() => String, { description: 'The key of the scenario, which is taken at its head.' })
  scenario!: string;

  @Field(() => DispatchMethodEnum, { nullable: true, defaultValue: 'EXACT', description: 'How to find each schedule.' })
  override method?: MethodName;
}

const SiteGainType = defineType('SiteGain', "What one site gains in the pool, in the portfolio's currency.", {
  site: [String, "The site's key. Null for the rest: all assets that stand behind no site.", true],
  costAlone: [Float, "Planned by itself, at the pool's grid connection. Null if it has no schedule on some day.", true],
  costInPool: [
    Float,
    "Its own costs, less what it delivers at the plant's marginal prices. Null where those are.",
    true,
  ],
  gain: [Float, '`costAlone` less `costInPool`.', true],
});

const PoolingGainsType = defineType('PoolingGains', "Sums of planned costs, in the portfolio's currency.", {
  days: [[DateScalar], 'The days that have succeeded, which the sums cover.'],
  sites: [[SiteGainType], 'Each site, and then the rest of the plant if there is any.'],
  poolCost: [Float, 'The cost of the whole plant, planned together.'],
  costAlone: [Float, 'The sum of the costs alone. Null if one of them is.', true],
  gain: [Float, '`costAlone` less `poolCost`.', true],
  unallocatedGain: [
    Float,
    "The part of `gain` that marginal prices give to no site, such as the worth of the grid's limit.",
    true,
  ],
  gap: [Float, 'The sum of all proven gaps. A gain below this may come from the solver.'],
  warnings: [[String], 'What to know before using these figures.'],
});

@Resolver(() => StudyType)
export class PoolingStudyResolver {
  @Mutation(() => StudyPayload, { description: 'Queues a study of what each site gains by being run in the pool.' })
  poolingStudyStart(
    @Ctx() context: RequestContext,
    @Arg('input', () => PoolingStudyStartInput, { description: 'What to study.' }) input: PoolingStudyStartInput,
  ) {
    return payload(async () => ({ study: await startPoolingStudy(context, withoutNulls(input)) }));
  }

  @FieldResolver(() => PoolingGainsType, {
    nullable: true,
    description: 'For a study of pooling, once a day has succeeded.',
  })
  async poolingGains(@Root() study: Study, @Ctx() context: RequestContext) {
    return readPoolingGains(context.db, (await loadStudyResults(context, study.id)).variants[0]!);
  }
}
