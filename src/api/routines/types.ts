import { Field, ID, InputType, Int, ObjectType } from 'type-graphql';
import type { RoutineStep, RoutineTaskStatus } from '../../platform/database.js';
import { defineEnum } from '../common/payload.js';
import { DateScalar, DateTimeScalar } from '../common/scalars.js';

export const RoutineStepEnum = defineEnum<RoutineStep>('RoutineStep', 'A kind of work that a routine does.', {
  BID: "The curves for a day's auction.",
  CLEARING: "Recording that auction's prices, which give the position. It has no run.",
  DAY_AHEAD: 'The plan of a whole day.',
  INTRADAY: 'A new plan for the rest of a day.',
});

const RoutineTaskStatusEnum = defineEnum<RoutineTaskStatus>('RoutineTaskStatus', 'How far a task has got.', {
  WAITING: 'For data, for another try, or for a worker.',
  RUNNING: 'Its run has started.',
  DONE: 'It has its plan, bid or clearing.',
  MISSED: 'It gave up.',
  CANCELLED: 'The routine was stopped or changed meanwhile.',
});

const STATE_SERIES = { description: 'The series in which the state of an asset is measured.' };

@ObjectType('StateSeries', STATE_SERIES)
@InputType('StateSeriesInput', STATE_SERIES)
export class StateSeriesType {
  @Field(() => String, { description: 'The key of a storage unit, gas unit or HVDC link.' })
  key!: string;

  @Field(() => String, {
    nullable: true,
    description: 'Storage unit: its state of charge, in % or as a `share` from 0 to 1.',
  })
  socSeries?: string;

  @Field(() => String, {
    nullable: true,
    description: 'Gas unit: its output. Link: the power sent. In MW, or converted to it.',
  })
  powerSeries?: string;
}

@ObjectType('RoutineIntraday', { description: 'How a routine plans again during the day.' })
export class RoutineIntradayType {
  @Field(() => Int, { description: 'Minutes between plans, counted from local midnight.' })
  everyMinutes!: number;

  @Field(() => [StateSeriesType], { description: 'What is measured.' })
  state!: StateSeriesType[];

  @Field(() => Int, {
    description: "How many minutes before a plan's start the period of a measurement may have ended.",
  })
  maxAgeMinutes!: number;

  @Field(() => Boolean, { description: 'Whether these plans are put in force.' })
  publish!: boolean;
}

@ObjectType('Routine', {
  description: 'Dispatches tomorrow for a scenario every day, and settles what has become known.',
})
export class RoutineType {
  @Field(() => String, { description: "When it fires, as HH:MM in the portfolio's zone." })
  localTime!: string;

  @Field(() => String, {
    nullable: true,
    description: 'Until when it waits and tries again, as HH:MM. Null for one try.',
  })
  deadline!: string | null;

  @Field(() => Boolean, { description: "Whether it publishes each day's plan." })
  publish!: boolean;

  @Field(() => Boolean, { description: 'False once it has been stopped.' })
  enabled!: boolean;
}

@ObjectType('RoutineTask', { description: 'One plan, bid or clearing that a routine owes, and what became of it.' })
export class RoutineTaskType {
  @Field(() => ID, { description: 'Its id.' })
  id!: string;

  @Field(() => RoutineStepEnum, { description: 'The kind of work.' })
  step!: RoutineStep;

  @Field(() => DateScalar, { description: 'The day that it plans.' })
  day!: string;

  @Field(() => DateTimeScalar, { nullable: true, description: 'Where its plan begins; null for a whole day.' })
  startsAt!: Date | null;

  @Field(() => DateTimeScalar, { description: 'When it became due.' })
  dueAt!: Date;

  @Field(() => DateTimeScalar, {
    nullable: true,
    description: 'When it stops waiting and makes its last try. Null for one try.',
  })
  deadlineAt!: Date | null;

  @Field(() => Boolean, { description: 'Whether somebody asked for it, by `routineRun`.' })
  isRequested!: boolean;

  @Field(() => RoutineTaskStatusEnum, { description: 'How far it has got.' })
  status!: RoutineTaskStatus;

  @Field(() => [String], { description: 'The keys of the series whose values it is waiting for.' })
  waitingFor!: string[];

  @Field(() => DateTimeScalar, { nullable: true, description: 'While it waits: when it looks again at the latest.' })
  nextTryAt!: Date | null;

  @Field(() => Boolean, { description: 'Whether it put its plan in force.' })
  isPublished!: boolean;

  @Field(() => String, {
    nullable: true,
    description: 'The measurements that it started from, or why it published nothing.',
  })
  note!: string | null;
}

@ObjectType('RoutineFiring', { description: 'One try of a routine. Without a deadline, each day has one.' })
export class RoutineFiringType {
  @Field(() => ID, { description: 'Its id.' })
  id!: string;

  @Field(() => DateScalar, { description: 'The day that it dispatched.' })
  day!: string;

  @Field(() => DateTimeScalar, { description: 'When it was due.' })
  dueAt!: Date;

  @Field(() => DateTimeScalar, { description: 'When it fired, which is later after downtime.' })
  firedAt!: Date;
}
