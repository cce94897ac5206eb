import { Field, Float, ID, InputType } from 'type-graphql';
import { DateScalar } from '../common/scalars.js';
import { withSolveFields } from '../runs/dispatch-inputs.js';
import { RunStartInput } from '../runs/start-input.js';

@InputType({ description: 'What every mutation that starts a study takes.' })
export class StudyInput extends withSolveFields(RunStartInput) {
  @Field(() => String, { description: 'The key of the portfolio.' })
  portfolio!: string;

  @Field(() => [DateScalar], {
    nullable: true,
    description: 'The days to plan. Each is planned on what was known at its start.',
  })
  days?: string[];

  @Field(() => DateScalar, { nullable: true, description: 'In place of `days`: the first day.' })
  fromDay?: string;

  @Field(() => DateScalar, { nullable: true, description: 'With `fromDay`: the last day, which is included.' })
  toDay?: string;
}

@InputType({ description: 'A number to vary.' })
class StudyParameterInput {
  @Field(() => [String], { description: 'The keys of the assets to set it on; `grid` for the grid connection.' })
  assets!: string[];

  @Field(() => String, {
    description:
      'Any numeric field, such as `capacityMwh`, `commitment.startupCost`, `costCurve[1].costPerHour` or `availableMw.scale`.',
  })
  field!: string;

  @Field(() => [Float], { description: 'The values to try, in the unit of the field.' })
  values!: number[];
}

@InputType({ description: 'Scenarios × values of a parameter × days.' })
export class StudyStartInput extends StudyInput {
  @Field(() => [String], { description: 'The keys of the scenarios, each taken at its head.' })
  scenarios!: string[];

  @Field(() => StudyParameterInput, {
    nullable: true,
    description: 'The number to vary. Without it the scenarios alone are compared.',
  })
  parameter?: StudyParameterInput;
}

@InputType({ description: 'The study to cancel.' })
export class StudyCancelInput {
  @Field(() => ID, { description: 'Its id.' })
  studyId!: string;
}
