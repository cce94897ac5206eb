import { Arg, Ctx, Field, Mutation, ObjectType, Resolver, Root } from 'type-graphql';
import type { Scenario, ScenarioVersion } from '../../platform/database.js';
import {
  createScenario,
  forkScenario,
  mergeFromParent,
  newVersionWarnings,
  renameScenario,
  revertScenario,
  setScenarioArchived,
  updateScenario,
} from '../../portfolios/index.js';
import type { RequestContext } from '../common/context.js';
import { payload, Payload, withoutNulls } from '../common/payload.js';
import {
  ScenarioCreateInput,
  ScenarioForkInput,
  ScenarioInput,
  ScenarioMergeInput,
  ScenarioRenameInput,
  ScenarioRevertInput,
  ScenarioUpdateInput,
} from './scenario-inputs.js';
import { ScenarioType, ScenarioVersionType } from './types.js';

@ObjectType({ description: 'The outcome of a change to a scenario.' })
class ScenarioPayload extends Payload {
  @Field(() => ScenarioType, { nullable: true, description: 'The scenario; null on an error.' })
  scenario?: Scenario;
}

@ObjectType({ description: 'The outcome of a commit to a scenario.' })
class ScenarioCommitPayload extends ScenarioPayload {
  @Field(() => ScenarioVersionType, { nullable: true, description: 'The version that it led to; null on an error.' })
  version?: ScenarioVersion;

  @Field(() => [String], {
    description: 'New scenario or asset keys that differ from older ones only in letter case or width.',
  })
  async warnings(@Root() { version }: { version?: ScenarioVersion }, @Ctx() { db }: RequestContext): Promise<string[]> {
    return version ? newVersionWarnings(db, version) : [];
  }
}

/** Inside an asset, null clears a field; anywhere else it means left out. */
function keepingAssetNulls({ assets, ...rest }: { assets?: object | null }) {
  const lists = Object.entries(assets ?? {}).filter(([, list]) => list != null);
  return { ...withoutNulls(rest), assets: Object.fromEntries(lists) };
}

@Resolver()
export class ScenarioMutations {
  @Mutation(() => ScenarioCommitPayload, { description: 'Adds a scenario that is no fork.' })
  scenarioCreate(
    @Ctx() context: RequestContext,
    @Arg('input', () => ScenarioCreateInput, { description: 'The scenario.' }) input: ScenarioCreateInput,
  ) {
    return payload(() => createScenario(context, withoutNulls(input)));
  }

  @Mutation(() => ScenarioCommitPayload, {
    description: 'Starts a scenario from any version of another. No asset is copied.',
  })
  scenarioFork(
    @Ctx() context: RequestContext,
    @Arg('input', () => ScenarioForkInput, { description: 'The fork.' }) input: ScenarioForkInput,
  ) {
    return payload(() => forkScenario(context, keepingAssetNulls(input)));
  }

  @Mutation(() => ScenarioCommitPayload, { description: 'Adds, changes and removes assets, as one new version.' })
  scenarioUpdate(
    @Ctx() context: RequestContext,
    @Arg('input', () => ScenarioUpdateInput, { description: 'The commit.' }) input: ScenarioUpdateInput,
  ) {
    return payload(() => updateScenario(context, keepingAssetNulls(input)));
  }

  @Mutation(() => ScenarioCommitPayload, { description: 'Adds a version with the assets of an earlier one.' })
  scenarioRevert(
    @Ctx() context: RequestContext,
    @Arg('input', () => ScenarioRevertInput, { description: 'Where to return to.' }) input: ScenarioRevertInput,
  ) {
    return payload(() => revertScenario(context, withoutNulls(input)));
  }

  @Mutation(() => ScenarioCommitPayload, {
    description:
      "Takes a parent's later changes into its fork. Each open conflict is a user error; see `pendingMerge`.",
  })
  scenarioMerge(
    @Ctx() context: RequestContext,
    @Arg('input', () => ScenarioMergeInput, { description: 'The fork.' }) input: ScenarioMergeInput,
  ) {
    return payload(() => mergeFromParent(context, withoutNulls(input)));
  }

  @Mutation(() => ScenarioPayload, { description: 'Gives a scenario another name.' })
  scenarioRename(
    @Ctx() context: RequestContext,
    @Arg('input', () => ScenarioRenameInput, { description: 'The new name.' }) input: ScenarioRenameInput,
  ) {
    return payload(async () => ({ scenario: await renameScenario(context, withoutNulls(input)) }));
  }

  @Mutation(() => ScenarioPayload, { description: 'Closes a scenario to edits and new runs. Nothing is deleted.' })
  scenarioArchive(
    @Ctx() context: RequestContext,
    @Arg('input', () => ScenarioInput, { description: 'The scenario.' }) input: ScenarioInput,
  ) {
    return payload(async () => ({ scenario: await setScenarioArchived(context, withoutNulls(input), true) }));
  }

  @Mutation(() => ScenarioPayload, { description: 'Opens an archived scenario again.' })
  scenarioUnarchive(
    @Ctx() context: RequestContext,
    @Arg('input', () => ScenarioInput, { description: 'The scenario.' }) input: ScenarioInput,
  ) {
    return payload(async () => ({ scenario: await setScenarioArchived(context, withoutNulls(input), false) }));
  }
}
