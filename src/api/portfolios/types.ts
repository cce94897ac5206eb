import { Field, ID, Int, ObjectType } from 'type-graphql';
import { defineConnection } from '../common/pages.js';
import { DateTimeScalar } from '../common/scalars.js';

export const HOLIDAYS =
  'The country or state whose public holidays its forecasts of loads and prices know, such as CN, DE or DE-BY.';

@ObjectType('Portfolio', { description: 'A virtual power plant, with its scenarios, series, models and runs.' })
export class PortfolioType {
  @Field(() => ID, { description: 'Unique and permanent.' })
  id!: string;

  @Field(() => String, { description: 'The name by which programs refer to it.' })
  key!: string;

  @Field(() => String, { description: 'A name for people.' })
  name!: string;

  @Field(() => String, { description: 'The IANA time zone in which its days begin and end.' })
  timeZone!: string;

  @Field(() => String, { description: 'The currency of all its prices and costs, such as EUR.' })
  currency!: string;

  @Field(() => Int, { description: 'The step of dispatches, studies and routines that state none, in minutes.' })
  defaultStepMinutes!: number;

  @Field(() => String, { nullable: true, description: HOLIDAYS })
  holidays!: string | null;

  @Field(() => DateTimeScalar, { description: 'When it was created.' })
  createdAt!: Date;
}

@ObjectType('Scenario', { description: "A named line of versions of a portfolio's assets." })
export class ScenarioType {
  @Field(() => ID, { description: 'Unique and permanent.' })
  id!: string;

  @Field(() => String, { description: 'The name by which programs refer to it; unique in its portfolio.' })
  key!: string;

  @Field(() => String, { description: 'A name for people.' })
  name!: string;

  @Field(() => DateTimeScalar, { description: 'When it was created.' })
  createdAt!: Date;

  @Field(() => DateTimeScalar, { nullable: true, description: 'Set while it is archived: no edits and no new runs.' })
  archivedAt!: Date | null;
}

@ObjectType('ScenarioVersion', { description: "One state of a scenario's assets. It never changes." })
export class ScenarioVersionType {
  @Field(() => ID, { description: 'Unique and permanent.' })
  id!: string;

  @Field(() => Int, { description: 'Counts from 1 in each scenario.' })
  number!: number;

  @Field(() => String, { description: 'What changed and why.' })
  message!: string;

  @Field(() => DateTimeScalar, { description: 'When it was committed.' })
  createdAt!: Date;

  @Field(() => String, { description: 'SHA-256 of its content, as sealed in the audit log.' })
  contentHash!: string;
}

export const PortfolioConnection = defineConnection('Portfolio', () => PortfolioType);
export const ScenarioVersionConnection = defineConnection('ScenarioVersion', () => ScenarioVersionType);
