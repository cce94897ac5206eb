import { z } from 'zod';
import { keySchema, strictObject } from '../../core/validation.js';
import type { Field, Kind, Shape, Stated } from './declaration.js';
import { instant, reject } from './rules.js';

/** What differs between the assets of a case and stored ones. */
export interface AssetForm {
  /** Turns the rule for one number into that of a profile. */
  profile(rule: z.ZodNumber): z.ZodType;
  stated: Stated;
  /** Further fields of every asset. */
  extra?: z.ZodRawShape;
  /** Takes the place of each field that describes one run. */
  runOnly?: z.ZodType;
}

/** Checks a number or an array; a series is checked once it has been frozen into a case. */
export function checkAtMost(
  value: unknown,
  [name, limit]: [name: string, limit: number],
  path: PropertyKey[],
  context: z.RefinementCtx,
  tolerance = 1e-12,
): void {
  const values: unknown[] = Array.isArray(value) ? value : [value];
  const index = values.findIndex((each) => typeof each === 'number' && each > limit * (1 + tolerance));
  if (index < 0) return;
  reject(context, Array.isArray(value) ? [...path, index] : path, `${String(values[index])} is above ${name} ${limit}`);
}

function valueSchema(field: Field, form: AssetForm): z.ZodType {
  switch (field.type) {
    case 'number':
      return field.default === undefined ? field.rule : field.rule.default(field.default);
    case 'profile':
      return form.profile(field.rule);
    case 'reference':
      return keySchema;
    case 'references':
      return z.array(keySchema).min(1, 'must name at least one asset');
    case 'choice':
      return z.enum(Object.keys(field.choices), `must be one of ${Object.keys(field.choices).join(', ')}`);
    case 'flag':
      return z.boolean();
    case 'time':
      return instant;
    case 'group':
      return shapeSchema(field, form);
    case 'list':
      return z.array(shapeSchema(field, form)).max(field.maxLength);
  }
}

function shapeSchema(shape: Shape, form: AssetForm, identity: z.ZodRawShape = {}): z.ZodType {
  const fields = Object.entries(shape.fields);
  const schemas = fields.map(([name, field]): [string, z.ZodType] => {
    const schema = (field.runOnly && form.runOnly) ?? valueSchema(field, form);
    return [name, field.absent === undefined ? schema : schema.optional()];
  });
  const checkCeilings = (values: Record<string, unknown>, context: z.RefinementCtx) => {
    for (const [name, field] of fields) {
      if (!('atMost' in field) || !field.atMost) continue;
      const limit: [string, number] = [field.atMost, values[field.atMost] as number];
      if (field.type === 'number') checkAtMost(values[name], limit, [name], context, 0);
      else checkAtMost(form.stated(values[name]), limit, [name], context);
    }
  };
  return strictObject({ ...identity, ...Object.fromEntries(schemas) }).superRefine((values, context) => {
    checkCeilings(values, context);
    shape.check?.(values, context, form.stated);
  });
}

/** The schema of all of a plant's assets of one kind. */
export function kindSchema(kind: Kind, form: AssetForm): z.ZodType {
  return kind.onlyKey
    ? shapeSchema(kind, form, form.extra).optional()
    : z.array(shapeSchema(kind, form, { key: keySchema, ...form.extra })).default([]);
}
