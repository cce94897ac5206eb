import { Field, ObjectType, registerEnumType } from 'type-graphql';
import { ERROR_CODES, UserError, type ErrorCode, type Problem } from '../../core/errors.js';

/** Registers a GraphQL enum from its values' descriptions. Each stands for its own name, or for `meant` of it. */
export function defineEnum<Value extends string>(
  name: string,
  description: string,
  values: Record<Value, string>,
  meant = (value: string) => value,
) {
  const entries = Object.entries<string>(values);
  const enumObject = Object.fromEntries(entries.map(([value]) => [value, meant(value)]));
  const valuesConfig = Object.fromEntries(entries.map(([value, description]) => [value, { description }]));
  registerEnumType(enumObject, { name, description, valuesConfig });
  return enumObject;
}

export const ErrorCodeEnum = defineEnum('ErrorCode', 'The stable code of an error.', ERROR_CODES);

@ObjectType('UserError', { description: 'Something that the caller can put right.' })
export class UserErrorType {
  @Field(() => ErrorCodeEnum, { description: 'The kind of error.' })
  code!: ErrorCode;

  @Field(() => String, { description: 'What is wrong, and the cure.' })
  message!: string;

  @Field(() => String, { nullable: true, description: 'Path within the input, such as `assets.gasUnits[0].minMw`.' })
  field?: string;
}

@ObjectType({ description: 'What every mutation returns.' })
export abstract class Payload {
  @Field(() => [UserErrorType], { description: 'Empty on success. Otherwise nothing was changed.' })
  userErrors!: readonly Problem[];
}

/** Turns a UserError into `userErrors`. A refusal of access stays a GraphQL error, as it is for queries. */
export async function payload<Result extends object>(
  mutate: () => Promise<Result>,
): Promise<Partial<Result> & Payload> {
  try {
    return { ...(await mutate()), userErrors: [] };
  } catch (error) {
    if (!(error instanceof UserError) || error.code === 'FORBIDDEN') throw error;
    const nothing: Partial<Result> = {};
    return { ...nothing, userErrors: error.problems };
  }
}

/** GraphQL lets a client send null for any optional input; services take that as left out. */
export function withoutNulls<Input>(input: Input): Input {
  if (Array.isArray(input)) return input.map(withoutNulls) as Input;
  if (typeof input !== 'object' || input === null || input instanceof Date) return input;
  const given = Object.entries(input).filter(([, value]) => value != null);
  return Object.fromEntries(given.map(([name, value]) => [name, withoutNulls(value)])) as Input;
}
