import { Field, ObjectType } from 'type-graphql';
import type { AssetChange, FieldChange, MergeConflict } from '../../portfolios/index.js';
import { defineEnum } from '../common/payload.js';
import { JsonScalar } from '../common/scalars.js';
import { AssetKindEnum } from './asset-types.js';
import { ScenarioVersionType } from './types.js';

const ChangeKindEnum = defineEnum<AssetChange['change']>('ChangeKind', 'How an asset differs between two states.', {
  ADDED: 'Only the second has it.',
  REMOVED: 'Only the first has it.',
  CHANGED: 'Both have it, with different fields.',
});

@ObjectType('FieldChange', { description: 'One field that differs.' })
export class FieldChangeType {
  @Field(() => String, { description: 'Its path, such as `capacityMwh` or `commitment.minUpHours`.' })
  field!: string;

  @Field(() => JsonScalar, { nullable: true, description: 'The first value, in the unit of the field; null if unset.' })
  before!: unknown;

  @Field(() => JsonScalar, {
    nullable: true,
    description: 'The second value, in the unit of the field; null if unset.',
  })
  after!: unknown;
}

@ObjectType('AssetChange', { description: 'One asset that differs.' })
export class AssetChangeType {
  @Field(() => String, { description: "The asset's key." })
  key!: string;

  @Field(() => AssetKindEnum, { description: "The asset's kind." })
  kind!: string;

  @Field(() => ChangeKindEnum, { description: 'How it differs.' })
  change!: string;

  @Field(() => [FieldChangeType], { description: 'The fields that differ.' })
  fields!: FieldChange[];
}

@ObjectType('MergeConflict', { description: 'Something that a fork and its parent changed in different ways.' })
export class MergeConflictType {
  @Field(() => String, { description: "The asset's key." })
  asset!: string;

  @Field(() => String, { nullable: true, description: 'The field; null if one side removed or replaced the asset.' })
  field!: string | null;

  @Field(() => JsonScalar, { nullable: true, description: 'The value that both started from.' })
  base!: unknown;

  @Field(() => JsonScalar, { nullable: true, description: "The fork's value; null if it removed it." })
  fork!: unknown;

  @Field(() => JsonScalar, { nullable: true, description: "The parent's value; null if it removed it." })
  parent!: unknown;
}

@ObjectType('PendingMerge', { description: "What `scenarioMerge` would take up from a fork's parent." })
export class PendingMergeType {
  @Field(() => ScenarioVersionType, { description: 'The head of the parent scenario.' })
  parentVersion!: ScenarioVersionType;

  @Field(() => [AssetChangeType], { description: 'What would change in the fork, conflicts aside.' })
  changes!: AssetChange[];

  @Field(() => [MergeConflictType], { description: 'What needs a resolution.' })
  conflicts!: MergeConflict[];
}
