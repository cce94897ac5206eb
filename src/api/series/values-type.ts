import { ArgsType, Ctx, Field, Float, Int, ObjectType, Root } from 'type-graphql';
import type { Aggregate, CalendarUnit, ValuesView } from '../../series/index.js';
import type { RequestContext } from '../common/context.js';
import { defineEnum } from '../common/payload.js';
import { DateTimeScalar } from '../common/scalars.js';
import { spendPoints } from './budget.js';

const CalendarUnitEnum = defineEnum<CalendarUnit>('CalendarUnit', "A span in the portfolio's time zone.", {
  DAY: 'From midnight to midnight, which is 23 or 25 hours where the clocks change.',
  WEEK: 'From Monday to Sunday.',
  MONTH: 'A calendar month.',
});

const AggregateEnum = defineEnum<Aggregate>('SeriesAggregate', 'How values are brought to another step.', {
  MEAN: 'The mean over time: for power, prices and weather.',
  SUM: 'Added up, or shared out by time: for amounts per period, such as energy.',
});

@ArgsType()
class WindowArgs {
  @Field(() => DateTimeScalar, { nullable: true, description: 'The start of the span. Default: that of the series.' })
  from?: Date;

  @Field(() => DateTimeScalar, { nullable: true, description: 'Its end, not included. Default: that of the series.' })
  to?: Date;

  @Field(() => DateTimeScalar, { nullable: true, description: 'Read as known at this time. Default: the latest.' })
  asOf?: Date;

  @Field(() => Int, {
    nullable: true,
    description:
      "Ignore writes after this audit sequence. With a run's `asOf` and `startSequence` you see what it saw.",
  })
  recordedThrough?: number;
}

@ArgsType()
export class CoverageArgs extends WindowArgs {
  @Field(() => Int, {
    nullable: true,
    description: "Count periods of this many minutes, which divide the series' first step.",
  })
  stepMinutes?: number;
}

@ArgsType()
export class ValuesArgs extends WindowArgs {
  @Field(() => Int, { nullable: true, description: 'Resample to intervals of this many minutes, starting at `from`.' })
  stepMinutes?: number;

  @Field(() => CalendarUnitEnum, { nullable: true, description: 'Resample to the local units that overlap the span.' })
  per?: CalendarUnit;

  @Field(() => AggregateEnum, {
    nullable: true,
    description: 'How to resample. Default: MEAN, but SUM for energy at a finer step that its series has moved to.',
  })
  aggregate?: Aggregate;

  @Field(() => Float, {
    nullable: true,
    description: 'An interval with values for less than this share of its length is null. From 0 to 1; default 1.',
  })
  minCoverage?: number;
}

/** GraphQL has no NaN, so a missing value goes out as null. */
export function withNulls(values: ArrayLike<number>): (number | null)[] {
  const list = new Array<number | null>(values.length);
  for (let period = 0; period < values.length; period++)
    list[period] = Number.isNaN(values[period]) ? null : values[period]!;
  return list;
}

function coverageOf({ coverage, values }: ValuesView): Float64Array {
  return coverage ?? values.map((value) => (Number.isNaN(value) ? 0 : 1));
}

@ObjectType('SeriesPoint', { description: 'One interval of a read.' })
class SeriesPointType {
  @Field(() => DateTimeScalar, { description: 'The start of the interval.' })
  time!: Date;

  @Field(() => Float, { nullable: true, description: "In the series' unit. Null where it is missing." })
  value!: number | null;

  @Field(() => DateTimeScalar, { nullable: true, description: 'When it became known. Null if missing or resampled.' })
  knownAt!: Date | null;

  @Field(() => Float, { description: 'The share of the interval that has values, from 0 to 1.' })
  coverage!: number;
}

/** A point is an object with fields, and a time is text: both cost several times what a number does. */
const POINT_COST = 5;
const TIME_COST = 2;

@ObjectType('SeriesValues', { description: 'Consecutive intervals of a series. The lists have one entry for each.' })
export class SeriesValuesType {
  @Field(() => Int, { nullable: true, description: 'The length of an interval in minutes. Null for calendar units.' })
  stepMinutes!: number | null;

  @Field(() => Int, {
    description: 'The shortest step of the stored values behind it, in minutes. Read at that step to see them all.',
  })
  finestStepMinutes!: number;

  @Field(() => [String], {
    description: 'Names values that a read with an open end left out, since they lie far from the rest.',
  })
  warnings!: string[];

  @Field(() => DateTimeScalar, { description: 'The start of the first interval.' })
  start(@Root() view: ValuesView) {
    return new Date(view.edgesMs[0]!);
  }

  @Field(() => DateTimeScalar, { description: 'The end of the last interval.' })
  end(@Root() view: ValuesView) {
    return new Date(view.edgesMs.at(-1)!);
  }

  @Field(() => [Float], {
    name: 'values',
    nullable: 'items',
    description: "In the series' unit. Null where a value is missing.",
  })
  valueList(@Root() view: ValuesView, @Ctx() context: RequestContext) {
    spendPoints(context, view.values.length);
    return withNulls(view.values);
  }

  @Field(() => [DateTimeScalar], {
    description: 'The start of each interval. For long reads, `start` and the step are faster.',
  })
  times(@Root() view: ValuesView, @Ctx() context: RequestContext) {
    spendPoints(context, TIME_COST * view.values.length);
    return Array.from(view.edgesMs.subarray(0, -1), (timeMs) => new Date(timeMs));
  }

  @Field(() => [Float], { name: 'coverage', description: 'The share of each interval that has values, from 0 to 1.' })
  coverageList(@Root() view: ValuesView, @Ctx() context: RequestContext) {
    spendPoints(context, view.values.length);
    return coverageOf(view);
  }

  @Field(() => [SeriesPointType], { description: 'The same as objects, with known times. Slower than `values`.' })
  points(@Root() view: ValuesView, @Ctx() context: RequestContext): SeriesPointType[] {
    spendPoints(context, POINT_COST * view.values.length);
    const coverage = coverageOf(view);
    return withNulls(view.values).map((value, interval) => ({
      time: new Date(view.edgesMs[interval]!),
      value,
      knownAt: value === null || !view.knownAtMs ? null : new Date(view.knownAtMs[interval]!),
      coverage: coverage[interval]!,
    }));
  }
}
