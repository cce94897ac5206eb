import type { z } from 'zod';
import type { PerPeriodValue } from './rules.js';

interface Described {
  label: string;
  /** `¤` stands for the currency, and `share` for a number from 0 to 1. */
  unit?: string;
  /** Whole sentences, without the unit or the default. */
  meaning: string;
}

interface AnyField extends Described {
  /** Makes the field optional, and says what holds without it, such as "no limit". */
  absent?: string;
  /** Describes one run, so a case may have it and a stored asset may not. */
  runOnly?: true;
}

interface Numeric extends AnyField {
  rule: z.ZodNumber;
  unit: string;
  /** The field of the same asset that this one may not exceed. */
  atMost?: string;
}

interface NumberField extends Numeric {
  type: 'number';
  /** Filled in when stored. A field added after a release takes `absent: '0'` instead, which leaves hashes as they are. */
  default?: number;
}

/** A number for each period: an array in a case, and a constant or a series in a stored asset. */
export interface ProfileField extends Numeric {
  type: 'profile';
  /** For a limit, which of two values is the tighter. A long period keeps the tightest, and of anything else the mean. */
  tighter: 'lower' | 'higher' | null;
  forecastAs: 'WIND' | 'PV' | 'LOAD' | 'PRICE';
  /** Trajectories may give their own values. */
  uncertain?: true;
}

interface ReferenceField extends AnyField {
  type: 'reference';
  /** The list that holds the asset whose key this is. */
  to: string;
}

/** The keys of one or more assets, each once. */
interface ReferencesField extends AnyField {
  type: 'references';
  /** The lists that may hold them. */
  among: readonly string[];
}

export interface ChoiceField extends AnyField {
  type: 'choice';
  /** Its GraphQL enum, whose values are those of a case file in capitals. */
  typeName: string;
  /** Each value with its meaning. */
  choices: Record<string, string>;
}

/** The number or numbers that a profile states outright. */
export type Stated = (profile: unknown) => unknown;

/** Fields that belong together. */
export interface Shape {
  /** Its GraphQL type. The Prisma model of a kind has this name too, and that of a list's item `Asset` before it. */
  typeName: string;
  meaning: string;
  fields: Fields;
  /** The rules between its fields. It gets a stored asset too, so it reads a profile only through `stated`. */
  check?(values: Record<string, unknown>, context: z.RefinementCtx, stated: Stated): void;
}

interface GroupField extends AnyField, Shape {
  type: 'group';
  /** Its columns in the kind's table begin with its own name. */
  prefixesColumns?: true;
}

export interface ListField extends AnyField, Shape {
  type: 'list';
  /** What one item is called. */
  one: string;
  maxLength: number;
}

export type Field =
  | NumberField
  | ProfileField
  | ReferenceField
  | ReferencesField
  | ChoiceField
  | GroupField
  | ListField
  | (AnyField & { type: 'flag' })
  | (AnyField & { type: 'time' });
export type Fields = Record<string, Field>;

/** How a power enters the plant's balance: supply − draw = demand. Unused power stands beside it. */
export interface Flow {
  role: 'supply' | 'draw' | 'demand' | 'unused';
  /** The name of its sum over the kind's assets, among those of a period. */
  total: string;
  /** The sum in a chart's legend, and its colour in the console's palette if not the kind's. */
  label: string;
  color?: string;
  /** The same where it is negative. */
  reversed?: { label: string; color: string };
}

/** Something that a plan says of an asset. */
export interface Quantity extends Described {
  /** Default: one number a period. */
  type?: 'flags' | 'number' | 'key' | 'curtailment';
  nullable?: true;
  /** Decided by a solver, measured from what was decided, the case's field of this name, or worked out from others. */
  from: 'decision' | 'measure' | 'case' | ((valueOf: (quantity: string) => number) => number);
  flow?: Flow;
  /** Its column in a downloaded schedule, if not its label in lower case; null for none. */
  column?: string | null;
  /** Runs are compared by its energy, as by that of every decided power. */
  compared?: true;
  /** How the asset's own chart draws it. Where no quantity says so, that chart shows the flows. */
  drawnAs?: 'bar' | 'step';
}

export interface Kind extends Shape {
  /** Its value of the enum AssetKind. */
  name: string;
  one: string;
  many: string;
  /** Heads its column in a table of the whole plant. */
  short: string;
  /** In the console's palette. */
  color: string;
  /** A plant has at most one, which always has this key. */
  onlyKey?: string;
  /** The least and the most that an asset in service gives in a period, whatever its state. Without it: anything. */
  powerRange?(valueOf: (field: string) => number, asset: Record<string, unknown>): [leastMw: number, mostMw: number];
  schedule: {
    typeName: string;
    quantities: Record<string, Quantity>;
    /** A chart of how full its assets are, from these quantities. */
    gauge?: { title: string; used: string; capacity: string; initial?: string };
  };
}

/** Tells the two forms of a profile apart, and whether defaults are filled in yet. */
interface Form {
  profile: unknown;
  optional: object;
}

type ValueOf<F extends Field, As extends Form> = {
  number: number;
  profile: As['profile'];
  reference: string;
  references: string[];
  choice: F extends ChoiceField ? keyof F['choices'] : never;
  time: string;
  flag: boolean;
  group: F extends Shape ? ValuesOf<F['fields'], As> : never;
  list: F extends Shape ? ValuesOf<F['fields'], As>[] : never;
}[F['type']];

type ValuesOf<F extends Fields, As extends Form> = {
  -readonly [Name in keyof F as F[Name] extends As['optional'] ? never : Name]: ValueOf<F[Name], As>;
} & {
  -readonly [Name in keyof F as F[Name] extends As['optional'] ? Name : never]?: ValueOf<F[Name], As>;
};

type Keyed<K> = K extends { onlyKey: string } ? unknown : { key: string };

/** The checked values of a kind or a group, with its defaults filled in. */
export type Checked<S extends Shape, Profile = PerPeriodValue> = (S extends Kind ? Keyed<S> : unknown) &
  ValuesOf<S['fields'], { profile: Profile; optional: { absent: string } }>;

/** An asset as a case file may write it. */
export type Written<K extends Kind> = Keyed<K> &
  ValuesOf<K['fields'], { profile: PerPeriodValue; optional: { absent: string } | { default: number } }>;

type Quantities<K extends Kind> = K['schedule']['quantities'];
type QuantityValue<Q> = Q extends { type: infer Type extends NonNullable<Quantity['type']> }
  ? { flags: boolean[]; number: number; key: string; curtailment: object }[Type]
  : number[];

/** An asset with the quantities of its plan. */
export type Planned<K extends Kind> = Keyed<K> & {
  [Name in keyof Quantities<K>]:
    QuantityValue<Quantities<K>[Name]> | (Quantities<K>[Name] extends { nullable: true } ? null : never);
};

/** What holds when the field is left out; undefined if it is required. */
export function defaultOf(field: Field): string | undefined {
  return field.type === 'number' && field.default !== undefined ? String(field.default) : field.absent;
}
