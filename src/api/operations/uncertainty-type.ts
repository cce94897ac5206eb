import { Field, Float, Int, ObjectType } from 'type-graphql';

@ObjectType('TrajectoryOutcome', {
  description: 'One way the day may go. Its numbers are in `caseFile`, and its schedule is in `resultFile`.',
})
class TrajectoryOutcomeType {
  @Field(() => Float, { description: 'From 0 to 1.' })
  probability!: number;

  @Field(() => Float, { description: 'The total cost if the day goes this way, in currency.' })
  cost!: number;

  @Field(() => Float, { description: 'Wind and sun not used, in MWh.' })
  curtailedMwh!: number;

  @Field(() => Float, { description: 'Deviations from the position in either direction, in MWh.' })
  imbalanceMwh!: number;
}

@ObjectType('DispatchUncertainty', {
  description:
    "The distribution of a plan's cost. The run's `totalCost` is (1 − cvarWeight)·expectedCost + cvarWeight·tailCost.",
})
export class DispatchUncertaintyType {
  @Field(() => Float, { description: 'The weight of the tail cost, from 0 to 1.' })
  cvarWeight!: number;

  @Field(() => Float, { description: 'The tail is the worst 1 − `cvarLevel` of outcomes.' })
  cvarLevel!: number;

  @Field(() => Float, { description: 'The mean over the trajectories, in currency.' })
  expectedCost!: number;

  @Field(() => Float, { description: 'Of the cost, in currency.' })
  standardDeviation!: number;

  @Field(() => Float, { description: 'Of the cheapest trajectory, in currency.' })
  minCost!: number;

  @Field(() => Float, { description: 'The cost that is not exceeded with a probability of one half, in currency.' })
  medianCost!: number;

  @Field(() => Float, { description: 'Of the dearest trajectory, in currency.' })
  maxCost!: number;

  @Field(() => Float, { description: 'The cost that is not exceeded with the probability `cvarLevel`, in currency.' })
  valueAtRisk!: number;

  @Field(() => Float, { description: 'CVaR: the mean cost of the tail, in currency.' })
  tailCost!: number;

  @Field(() => Int, {
    nullable: true,
    description:
      "The run's `schedule` is for the point forecast, and this is null. Where the shared decisions cannot meet that, it is for the trajectory with this index.",
  })
  scheduleTrajectory!: number | null;

  @Field(() => [TrajectoryOutcomeType], { description: 'In the order of the case.' })
  trajectories!: object[];
}
