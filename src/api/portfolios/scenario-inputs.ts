import { Field, InputType, Int } from 'type-graphql';
import { defineEnum } from '../common/payload.js';
import { AssetsInput } from './asset-types.js';

const ASSETS = 'Assets to add or change, matched by key. Name only the fields that change.';
const REMOVE_ASSETS = 'Keys of assets to remove; `grid` removes the grid connection.';

const MergeSideEnum = defineEnum('MergeSide', 'Whose value wins a conflict.', {
  FORK: "The fork's.",
  PARENT: "The parent scenario's.",
});

@InputType({ description: 'Names a scenario.' })
export class ScenarioInput {
  @Field(() => String, { description: "The portfolio's key." })
  portfolio!: string;

  @Field(() => String, { description: "The scenario's key." })
  scenario!: string;
}

@InputType({ description: 'A scenario that starts from scratch.' })
export class ScenarioCreateInput {
  @Field(() => String, { description: "The portfolio's key." })
  portfolio!: string;

  @Field(() => String, { description: 'The key of the new scenario. Permanent.' })
  key!: string;

  @Field(() => String, { nullable: true, description: 'A name for people. Default: the key.' })
  name?: string;

  @Field(() => String, { nullable: true, description: 'The message of its first version.' })
  message?: string;

  @Field(() => AssetsInput, { nullable: true, description: ASSETS })
  assets?: object;
}

@InputType({ description: 'A fork of a scenario, with changes of its own if wanted.' })
export class ScenarioForkInput extends ScenarioCreateInput {
  @Field(() => String, { description: 'The key of the scenario to fork.' })
  scenario!: string;

  @Field(() => Int, { nullable: true, description: 'The number of the version to fork. Default: the head.' })
  version?: number;

  @Field(() => [String], { nullable: true, description: REMOVE_ASSETS })
  removeAssets?: string[];
}

@InputType({ description: 'A new name for a scenario.' })
export class ScenarioRenameInput extends ScenarioInput {
  @Field(() => String, { description: 'The new name. The key stays.' })
  name!: string;
}

@InputType({ description: 'What every edit names.' })
class ScenarioEditInput extends ScenarioInput {
  @Field(() => Int, { description: 'The number of the head that you saw. If it has moved on, the edit is refused.' })
  expectedVersion!: number;
}

@InputType({ description: 'One commit to a scenario.' })
export class ScenarioUpdateInput extends ScenarioEditInput {
  @Field(() => String, { description: 'What changes and why.' })
  message!: string;

  @Field(() => AssetsInput, { nullable: true, description: ASSETS })
  assets?: object;

  @Field(() => [String], { nullable: true, description: REMOVE_ASSETS })
  removeAssets?: string[];
}

@InputType({ description: 'A return to an earlier version.' })
export class ScenarioRevertInput extends ScenarioEditInput {
  @Field(() => Int, { description: 'The number of the version to return to.' })
  version!: number;

  @Field(() => String, { nullable: true, description: 'Why.' })
  message?: string;
}

@InputType({ description: 'The answer to one `MergeConflict`.' })
class MergeResolutionInput {
  @Field(() => String, { description: "The conflict's `asset`." })
  asset!: string;

  @Field(() => String, { nullable: true, description: "The conflict's `field`." })
  field?: string;

  @Field(() => MergeSideEnum, { description: 'Whose value to keep.' })
  keep!: string;
}

@InputType({ description: "A fork that is to take up its parent's later changes." })
export class ScenarioMergeInput extends ScenarioEditInput {
  @Field(() => Int, {
    nullable: true,
    description: "The number of the parent's version to take up. Default: its head.",
  })
  parentVersion?: number;

  @Field(() => [MergeResolutionInput], { nullable: true, description: 'An answer to each conflict.' })
  resolutions?: MergeResolutionInput[];

  @Field(() => String, { nullable: true, description: 'Why.' })
  message?: string;
}
