import { Arg, Ctx, Field, Mutation, ObjectType, Resolver } from 'type-graphql';
import type { Run } from '../../platform/database.js';
import { startBacktest, startForecast, startTraining } from '../../runs/index.js';
import type { RequestContext } from '../common/context.js';
import { payload, Payload, withoutNulls } from '../common/payload.js';
import { BacktestStartInput, ForecastStartInput, TrainingStartInput } from './inputs.js';
import { BacktestRunType, ForecastRunType, TrainingRunType } from './run-types.js';

const RUN = { nullable: true, description: 'The run; null on an error.' };

@ObjectType({ description: 'The outcome of `trainingStart`.' })
class TrainingStartPayload extends Payload {
  @Field(() => TrainingRunType, RUN)
  run?: Run;
}

@ObjectType({ description: 'The outcome of `forecastStart`.' })
class ForecastStartPayload extends Payload {
  @Field(() => ForecastRunType, RUN)
  run?: Run;
}

@ObjectType({ description: 'The outcome of `backtestStart`.' })
class BacktestStartPayload extends Payload {
  @Field(() => BacktestRunType, RUN)
  run?: Run;
}

@Resolver()
export class ForecastMutations {
  @Mutation(() => TrainingStartPayload, { description: 'Queues the training of new model versions.' })
  trainingStart(
    @Ctx() context: RequestContext,
    @Arg('input', () => TrainingStartInput, { description: 'What to train.' }) input: TrainingStartInput,
  ) {
    return payload(async () => ({ run: await startTraining(context, withoutNulls(input)) }));
  }

  @Mutation(() => ForecastStartPayload, {
    description: 'Queues a forecast. It trains first where no stored model fits.',
  })
  forecastStart(
    @Ctx() context: RequestContext,
    @Arg('input', () => ForecastStartInput, { description: 'What to forecast.' }) input: ForecastStartInput,
  ) {
    return payload(async () => ({ run: await startForecast(context, withoutNulls(input)) }));
  }

  @Mutation(() => BacktestStartPayload, {
    description: 'Queues forecasts of past days, each from what was known then.',
  })
  backtestStart(
    @Ctx() context: RequestContext,
    @Arg('input', () => BacktestStartInput, { description: 'What to test, and on which days.' })
    input: BacktestStartInput,
  ) {
    return payload(async () => ({ run: await startBacktest(context, withoutNulls(input)) }));
  }
}
