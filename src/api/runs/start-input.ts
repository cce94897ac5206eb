import { Field, InputType, Int } from 'type-graphql';
import { DEFAULT_SEED } from '../../runs/index.js';

@InputType({ description: 'What every mutation that starts a run takes.' })
export abstract class RunStartInput {
  @Field(() => Int, { nullable: true, description: `Fixes the random choices; ${DEFAULT_SEED} if left out.` })
  seed?: number;

  @Field(() => String, { nullable: true, description: 'Free text to find the run by, up to 200 characters.' })
  label?: string;

  @Field(() => String, {
    nullable: true,
    description: 'Makes a retry safe: the same key and input in this portfolio return what the first call started.',
  })
  idempotencyKey?: string;
}
