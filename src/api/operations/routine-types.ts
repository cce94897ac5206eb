import { Field, ID, ObjectType } from 'type-graphql';
import { DateScalar, DateTimeScalar } from '../common/scalars.js';

@ObjectType('Routine', {
  description: 'Dispatches tomorrow for a scenario every day, and settles what has become known.',
})
export class RoutineType {
  @Field(() => String, { description: "When it fires, as HH:MM in the portfolio's zone." })
  localTime!: string;

  @Field(() => Boolean, { description: 'False once it has been stopped.' })
  enabled!: boolean;
}

@ObjectType('RoutineFiring', { description: 'One day of a routine.' })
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
