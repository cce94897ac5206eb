import { Field, ID, ObjectType } from 'type-graphql';

@ObjectType('Actor', { description: 'The person, key or process behind a change, as named at the time.' })
export class ActorType {
  @Field(() => ID, { description: 'Stays the same when the name changes.' })
  id!: string;

  @Field(() => String, { description: 'The name of the person or key.' })
  name!: string;
}
