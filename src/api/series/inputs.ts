import { Field, Float, InputType, Int } from 'type-graphql';
import { DateTimeScalar } from '../common/scalars.js';

const STEP =
  "Minutes from one value to the next. Needed for a new series; by default the series' first step. A finer step moves " +
  'the series to it. Coarser values are held, or divided if they are energy.';
const KNOWN_AFTER =
  'In place of `knownAt`: each value became known this many minutes after its period ended. ' +
  '0 suits a history of measurements, and a negative number one of forecasts.';

@InputType({ description: 'What describes a series.' })
abstract class SeriesDetailsInput {
  @Field(() => String, { description: "The portfolio's key." })
  portfolio!: string;

  @Field(() => String, { nullable: true, description: 'A name for people. At first it is the key.' })
  name?: string | null;

  @Field(() => Float, { nullable: true, description: "Rated maximum, in the series' unit. Forecasts stay below it." })
  capacity?: number | null;

  @Field(() => Float, {
    nullable: true,
    description: "Of the site, in degrees north. Gives forecasts the sun's position.",
  })
  latitude?: number | null;

  @Field(() => Float, { nullable: true, description: 'Of the site, in degrees east.' })
  longitude?: number | null;

  @Field(() => Float, {
    nullable: true,
    description: 'Of PV panels, in degrees from the horizontal. Goes with a position.',
  })
  tiltDegrees?: number | null;

  @Field(() => Float, {
    nullable: true,
    description: 'Where PV panels face, in degrees clockwise from north: 180 is south.',
  })
  azimuthDegrees?: number | null;
}

@InputType({ description: 'A new series, without values.' })
export class SeriesCreateInput extends SeriesDetailsInput {
  @Field(() => String, { description: 'The name by which assets and programs refer to it. Permanent.' })
  key!: string;

  @Field(() => String, { description: 'The unit of its values, such as MW or EUR/MWh. Permanent.' })
  unit!: string;

  @Field(() => Int, { description: 'Its first step, from 1 to 1440 minutes. Values at a finer one can follow.' })
  stepMinutes!: number;
}

@InputType({ description: 'Changes to what describes a series. Null clears its capacity or site.' })
export class SeriesUpdateInput extends SeriesDetailsInput {
  @Field(() => String, { description: "The series' key." })
  series!: string;
}

@InputType({ description: 'What every write to a series takes.' })
abstract class SeriesWriteInput {
  @Field(() => String, { description: "The portfolio's key." })
  portfolio!: string;

  @Field(() => String, { description: "The series' key." })
  series!: string;

  @Field(() => DateTimeScalar, { nullable: true, description: 'When this became known, if that was before now.' })
  knownAt?: Date;

  @Field(() => String, { nullable: true, description: 'Where it came from, or why; kept with the write.' })
  source?: string;
}

@InputType({ description: 'Values for consecutive periods. They count as known from now, unless declared otherwise.' })
export class SeriesAppendInput extends SeriesWriteInput {
  @Field(() => DateTimeScalar, { description: "The start of the first value's period." })
  start!: Date;

  @Field(() => [Float], { nullable: 'items', description: "In the series' unit. Null leaves a period as it is." })
  values!: (number | null)[];

  @Field(() => String, {
    nullable: true,
    description: 'The unit, such as MW. Needed for a new series, and else checked.',
  })
  unit?: string;

  @Field(() => Int, {
    nullable: true,
    description: STEP,
  })
  stepMinutes?: number;

  @Field(() => [DateTimeScalar], {
    nullable: 'itemsAndList',
    description: 'In place of `knownAt`: one time for each value.',
  })
  knownTimes?: (Date | null)[];

  @Field(() => Int, {
    nullable: true,
    description: KNOWN_AFTER,
  })
  knownAfterMinutes?: number;
}

@InputType({ description: 'Values for consecutive periods of one series.' })
class SeriesValuesInput {
  @Field(() => String, { description: "The series' key." })
  series!: string;

  @Field(() => DateTimeScalar, { description: "The start of the first value's period." })
  start!: Date;

  @Field(() => [Float], { nullable: 'items', description: "In the series' unit. Null leaves a period as it is." })
  values!: (number | null)[];

  @Field(() => String, {
    nullable: true,
    description: 'The unit, such as MW. Needed for a new series, and else checked.',
  })
  unit?: string;

  @Field(() => Int, { nullable: true, description: STEP })
  stepMinutes?: number;
}

@InputType({ description: 'Values for many series. They count as known from now, unless declared otherwise.' })
export class SeriesAppendManyInput {
  @Field(() => String, { description: "The portfolio's key." })
  portfolio!: string;

  @Field(() => [SeriesValuesInput], { description: 'They apply in their order; a series may come more than once.' })
  writes!: SeriesValuesInput[];

  @Field(() => DateTimeScalar, { nullable: true, description: 'When they became known, if that was before now.' })
  knownAt?: Date;

  @Field(() => Int, { nullable: true, description: KNOWN_AFTER })
  knownAfterMinutes?: number;

  @Field(() => String, { nullable: true, description: 'Where they came from; kept with the write.' })
  source?: string;
}

@InputType({ description: 'Periods whose values were wrong and have no replacement.' })
export class SeriesRetractInput extends SeriesWriteInput {
  @Field(() => DateTimeScalar, { description: 'Periods that start at or after this time.' })
  from!: Date;

  @Field(() => DateTimeScalar, { description: 'Periods that start before this time.' })
  to!: Date;

  @Field(() => Int, {
    nullable: true,
    description: "The length of those periods in minutes: the series' first step, or one that divides it.",
  })
  stepMinutes?: number;
}
