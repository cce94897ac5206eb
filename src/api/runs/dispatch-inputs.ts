import { Field, Float, InputType, Int, type ClassType } from 'type-graphql';
import { CASE_LIMITS, DEFAULT_TIME_LIMIT_SECONDS } from '../../dispatch/index.js';
import type { MethodName } from '../../runs/index.js';
import { defineEnum } from '../common/payload.js';

export const DispatchMethodEnum = defineEnum<MethodName>('DispatchMethod', 'How a schedule is found.', {
  PBIL: 'Improved population-based incremental learning.',
  PBIL_CLASSIC: 'PBIL without the improvements.',
  GA: 'A genetic algorithm.',
  PSO: 'Particle swarm optimisation.',
  GWO: 'Grey wolf optimisation.',
  EXACT: 'Mixed-integer programming on HiGHS. It declines valve points.',
});

@InputType({ description: 'Settings of the methods. Each is optional, and a method ignores those of the others.' })
export class DispatchSettingsInput {
  @Field(() => Int, {
    nullable: true,
    description: 'Search methods: how many schedules may be built. The default follows the size of the case.',
  })
  evaluations?: number;

  @Field(() => Int, { nullable: true, description: 'Search methods: individuals in a generation.' })
  population?: number;

  @Field(() => Boolean, {
    nullable: true,
    description:
      'Search methods: whether the convex programme finishes what the method chose. False runs the method alone.',
  })
  polish?: boolean;

  @Field(() => Float, { nullable: true, description: 'PBIL: the share of a generation that it learns from.' })
  selectionShare?: number;

  @Field(() => Float, {
    nullable: true,
    description: "PBIL: the rate of learning from a generation's best (α₁), up to 0.5.",
  })
  learningRate?: number;

  @Field(() => Float, {
    nullable: true,
    description: 'Improved PBIL: the rate of learning from the best so far (α₂), up to 0.5.',
  })
  bestLearningRate?: number;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Improved PBIL: whether the best so far stays in the population.',
  })
  eliteRetention?: boolean;

  @Field(() => Boolean, {
    nullable: true,
    description: 'Improved PBIL: whether mutation follows entropy and progress.',
  })
  adaptiveMutation?: boolean;

  @Field(() => Float, { nullable: true, description: 'PBIL and GA: mutations expected in an individual.' })
  mutations?: number;

  @Field(() => Float, { nullable: true, description: 'GA: the share of children that have two parents.' })
  crossoverRate?: number;

  @Field(() => Float, { nullable: true, description: 'PSO: the share of its velocity that a particle keeps.' })
  inertia?: number;

  @Field(() => Float, {
    nullable: true,
    description: 'EXACT: stop once the gap is proven to be at most this, in percent.',
  })
  targetGapPercent?: number;
}

/** Adds to an input the fields that say how to solve. */
export function withSolveFields<Fields extends object>(base: { prototype: Fields }) {
  @InputType({ description: 'How to solve.' })
  class SolveInput extends (base as ClassType) {
    @Field(() => DispatchMethodEnum, { nullable: true, defaultValue: 'PBIL', description: 'How to find a schedule.' })
    method?: MethodName;

    @Field(() => Int, {
      nullable: true,
      description: `Length of a period, from ${CASE_LIMITS.minStepMinutes} to ${CASE_LIMITS.maxStepMinutes} minutes; the portfolio's default step if left out.`,
    })
    stepMinutes?: number;

    @Field(() => Float, {
      nullable: true,
      description: `After this many seconds of solving the best schedule so far is taken; ${DEFAULT_TIME_LIMIT_SECONDS} if left out.`,
    })
    timeLimitSeconds?: number;

    @Field(() => DispatchSettingsInput, { nullable: true, description: 'Settings of the method.' })
    settings?: DispatchSettingsInput;
  }
  return SolveInput as ClassType<Fields & SolveInput>;
}
