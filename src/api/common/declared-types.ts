import { Field, InputType, ObjectType, type ClassType } from 'type-graphql';

export type GraphType = ReturnType<NonNullable<Parameters<typeof Field>[0]>>;
export type FieldSpecs = Record<string, [type: GraphType, description: string, nullable?: boolean]>;

/** A GraphQL type whose fields come from a table, as those of the asset kinds do. */
export function defineType(name: string, description: string, fields: FieldSpecs, asInput = false): ClassType {
  const type = class {};
  for (const [field, [graphType, description, nullable]] of Object.entries(fields)) {
    Field(() => graphType, { description, nullable })(type.prototype, field);
  }
  (asInput ? InputType : ObjectType)(name, { description })(type);
  return type;
}

/** A meaning with its unit, where `¤` stands for the currency. */
export function withUnit({ meaning, unit }: { meaning: string; unit?: string }): string {
  if (unit === undefined) return meaning;
  return `${meaning} ${unit === 'share' ? 'A share from 0 to 1' : `In ${unit.replace('¤', 'currency')}`}.`;
}
