import { Arg, Ctx, FieldResolver, Int, Resolver, Root } from 'type-graphql';
import { userError } from '../../core/errors.js';
import type { ScenarioVersion } from '../../platform/database.js';
import { assetEntries, diffAssets, missingSeriesKeys, NO_ASSETS } from '../../portfolios/index.js';
import { stepToFollow } from '../../runs/index.js';
import { ActorType } from '../common/actor.js';
import type { RequestContext } from '../common/context.js';
import { loadSeriesOfPortfolio } from '../common/series-loaders.js';
import { AssetsType } from './asset-types.js';
import { AssetChangeType } from './diff-types.js';
import { loadAssets, loadNumberedVersion, loadScenario, loadScenarios, loadVersion } from './loaders.js';
import { ScenarioType, ScenarioVersionType } from './types.js';

async function diff(context: RequestContext, before: ScenarioVersion | null, after: ScenarioVersion) {
  return diffAssets(
    ...(await Promise.all([before ? loadAssets(context, before) : NO_ASSETS, loadAssets(context, after)])),
  );
}

@Resolver(() => ScenarioVersionType)
export class ScenarioVersionResolver {
  @FieldResolver(() => ScenarioType, { description: 'The scenario that it belongs to.' })
  scenario(@Root() version: ScenarioVersion, @Ctx() context: RequestContext) {
    return loadScenario(context, version.scenarioId);
  }

  @FieldResolver(() => ActorType, { description: 'Who committed it.' })
  author(@Root() version: ScenarioVersion): ActorType {
    return { id: version.authorId, name: version.authorName };
  }

  @FieldResolver(() => ScenarioVersionType, {
    nullable: true,
    description: 'The version before; for the first version of a fork, the one it was forked from.',
  })
  parent(@Root() version: ScenarioVersion, @Ctx() context: RequestContext) {
    return loadVersion(context, version.parentId);
  }

  @FieldResolver(() => AssetsType, { description: 'Its assets.' })
  assets(@Root() version: ScenarioVersion, @Ctx() context: RequestContext) {
    return loadAssets(context, version);
  }

  @FieldResolver(() => [AssetChangeType], { description: 'What it changed, field by field, against its parent.' })
  async changes(@Root() version: ScenarioVersion, @Ctx() context: RequestContext) {
    return diff(context, await loadVersion(context, version.parentId), version);
  }

  @FieldResolver(() => [AssetChangeType], {
    description: 'How it differs, field by field, from another version in its portfolio, which is `before`.',
  })
  async diffFrom(
    @Root() version: ScenarioVersion,
    @Ctx() context: RequestContext,
    @Arg('scenario', () => String, { nullable: true, description: "The other version's scenario. Default: its own." })
    key?: string | null,
    @Arg('version', () => Int, { nullable: true, description: "The other version's number. Default: the head." })
    number?: number | null,
  ) {
    const own = (await loadScenario(context, version.scenarioId))!;
    const scenario = (await loadScenarios(context, own.portfolioId)).find((other) => other.key === (key ?? own.key));
    if (!scenario) throw userError('NOT_FOUND', `This portfolio has no scenario "${key}"; check its key.`, 'scenario');
    const other = await loadNumberedVersion(context, scenario.id, number);
    if (!other) throw userError('NOT_FOUND', `Scenario "${scenario.key}" has no version ${number}.`, 'version');
    return diff(context, other, version);
  }

  @FieldResolver(() => Int, {
    description: 'The step that follows the finest series which its assets are planned on, from 5 to 60 minutes.',
  })
  async finestStepMinutes(@Root() version: ScenarioVersion, @Ctx() context: RequestContext) {
    const { portfolioId } = (await loadScenario(context, version.scenarioId))!;
    return stepToFollow(
      ...(await Promise.all([loadAssets(context, version), loadSeriesOfPortfolio(context, portfolioId)])),
    );
  }

  @FieldResolver(() => [String], {
    description: 'Keys of series that its assets name and the portfolio does not have.',
  })
  async missingSeries(@Root() version: ScenarioVersion, @Ctx() context: RequestContext) {
    const { portfolioId } = (await loadScenario(context, version.scenarioId))!;
    const [assets, series] = await Promise.all([
      loadAssets(context, version),
      loadSeriesOfPortfolio(context, portfolioId),
    ]);
    return missingSeriesKeys(assetEntries(assets), series);
  }
}
