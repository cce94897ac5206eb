import { Float, type ClassType } from 'type-graphql';
import { defaultOf, KINDS, type ChoiceField, type Field, type Kind, type Shape } from '../../dispatch/index.js';
import { defineType, withUnit, type FieldSpecs, type GraphType } from '../common/declared-types.js';
import { defineEnum } from '../common/payload.js';
import { DateTimeScalar } from '../common/scalars.js';
import { FORECAST_FIELDS, profileFields, WINDOW_FIELDS } from './profile-fields.js';

export const AssetKindEnum = defineEnum(
  'AssetKind',
  'The kinds of asset.',
  Object.fromEntries(KINDS.map(({ name, meaning }) => [name, meaning])),
);

const enums = new Map<string, object>();

function enumOf({ typeName, meaning, choices }: ChoiceField): object {
  const named = Object.fromEntries(Object.entries(choices).map(([choice, text]) => [choice.toUpperCase(), text]));
  if (!enums.has(typeName))
    enums.set(
      typeName,
      defineEnum(typeName, meaning, named, (name) => name.toLowerCase()),
    );
  return enums.get(typeName)!;
}
let forecastInput: ClassType;

/** The output types of all kinds, or their input types. */
function defineAssets(asInput: boolean): ClassType {
  const types = new Map<string, ClassType>();
  // Every input is optional, because an edit names only what changes; the service says what a new asset lacks.
  function define(name: string, description: string, fields: FieldSpecs, identity: FieldSpecs = {}): ClassType {
    if (types.has(name)) return types.get(name)!;
    const optional = Object.entries(fields).map(([field, [type, text]]) => [field, [type, text, true]]);
    const type = asInput
      ? defineType(
          `${name}Input`,
          `${description} A field left out is kept; null clears it.`,
          { ...identity, ...(Object.fromEntries(optional) as FieldSpecs) },
          true,
        )
      : defineType(name, description, { ...identity, ...fields });
    types.set(name, type);
    return type;
  }

  const forecast = define('ProfileForecast', 'How a series is forecast.', FORECAST_FIELDS);
  if (asInput) forecastInput = forecast;
  const profile = define(
    'Profile',
    'A number for each period: a constant, a weekly pattern or a series. An edit that names `constant`, `weekly` or `series` replaces the whole profile.',
    profileFields(forecast, define('WeeklyWindow', 'A part of every week.', WINDOW_FIELDS)),
  );

  function typeOf(field: Field): GraphType {
    if (field.type === 'choice') return enumOf(field);
    if (field.type === 'references') return [String];
    if (field.type !== 'group' && field.type !== 'list') {
      return { number: Float, flag: Boolean, reference: String, time: DateTimeScalar, profile }[field.type];
    }
    const type = define(field.typeName, field.meaning, specsOf(field));
    return field.type === 'list' ? [type] : type;
  }

  function specsOf(shape: Shape): FieldSpecs {
    const specs: FieldSpecs = {};
    for (const [name, field] of Object.entries(shape.fields)) {
      const description = withUnit(field) + (defaultOf(field) ? ` Default: ${defaultOf(field)}.` : '');
      if (!field.runOnly) specs[name] = [typeOf(field), description, field.absent !== undefined];
    }
    return specs;
  }

  function slotOf(kind: Kind): FieldSpecs[string] {
    const { typeName, meaning, onlyKey } = kind;
    const fields: FieldSpecs = { name: [String, 'A name for people.', true], ...specsOf(kind) };
    if (onlyKey) return [define(typeName, meaning, fields), meaning, true];
    const key: FieldSpecs = { key: [String, 'Unique among the assets of a scenario.'] };
    return [[define(typeName, meaning, fields, key)], `${meaning} One for each key.`];
  }

  const slots = Object.fromEntries(KINDS.map((kind) => [kind.slot, slotOf(kind)]));
  return define('Assets', 'The assets of a plant, by kind.', slots);
}

export const AssetsType = defineAssets(false);
export const AssetsInput = defineAssets(true);
export const profileForecastInput = () => forecastInput;
