import { Arg, Args, Ctx, FieldResolver, Int, Resolver, Root } from 'type-graphql';
import { readPage } from '../../core/pages.js';
import type { Scenario, ScenarioVersion } from '../../platform/database.js';
import { diffAssets, mergeAssets, type MergeConflict } from '../../portfolios/index.js';
import type { RequestContext } from '../common/context.js';
import { PageArgs } from '../common/pages.js';
import { DateTimeScalar } from '../common/scalars.js';
import { PendingMergeType } from './diff-types.js';
import { loadAssets, loadNumberedVersion, loadPortfolio, loadVersion, loadVersions } from './loaders.js';
import { PortfolioType, ScenarioType, ScenarioVersionConnection, ScenarioVersionType } from './types.js';

@Resolver(() => ScenarioType)
export class ScenarioResolver {
  @FieldResolver(() => PortfolioType, { description: 'The portfolio that it belongs to.' })
  portfolio(@Root() scenario: Scenario, @Ctx() context: RequestContext) {
    return loadPortfolio(context, scenario.portfolioId);
  }

  @FieldResolver(() => ScenarioVersionType, { description: 'Its newest version.' })
  head(@Root() scenario: Scenario, @Ctx() context: RequestContext) {
    return loadNumberedVersion(context, scenario.id);
  }

  @FieldResolver(() => ScenarioVersionType, { nullable: true, description: 'One version, by its number.' })
  version(
    @Root() scenario: Scenario,
    @Ctx() context: RequestContext,
    @Arg('number', () => Int, { description: 'Counts from 1.' }) number: number,
  ) {
    return loadNumberedVersion(context, scenario.id, number);
  }

  @FieldResolver(() => ScenarioVersionType, { nullable: true, description: 'The head at a past time, if it existed.' })
  async versionAsOf(
    @Root() scenario: Scenario,
    @Ctx() context: RequestContext,
    @Arg('time', () => DateTimeScalar, { description: 'The moment to look back to.' }) time: Date,
  ) {
    return (await loadVersions(context, { scenarioId: scenario.id, take: 1, until: time }))[0];
  }

  @FieldResolver(() => ScenarioVersionConnection, { description: 'Its history, newest first.' })
  versions(@Root() scenario: Scenario, @Ctx() context: RequestContext, @Args(() => PageArgs) page: PageArgs) {
    return readPage<ScenarioVersion>(page, { by: 'number', positionOf: (version) => version.number }, (take, after) =>
      loadVersions(context, { scenarioId: scenario.id, take, maxNumber: after ? Number(after) - 1 : undefined }),
    );
  }

  @FieldResolver(() => ScenarioVersionType, {
    nullable: true,
    description: 'Where it was forked; null if it is no fork.',
  })
  async forkedFrom(@Root() scenario: Scenario, @Ctx() context: RequestContext) {
    return loadVersion(context, (await loadNumberedVersion(context, scenario.id, 1))!.parentId);
  }

  @FieldResolver(() => PendingMergeType, {
    nullable: true,
    description: 'What its parent has changed since the fork or the last merge; null if there is no newer version.',
  })
  async pendingMerge(@Root() scenario: Scenario, @Ctx() context: RequestContext): Promise<PendingMergeType | null> {
    const head = (await loadNumberedVersion(context, scenario.id))!;
    const taken = await loadVersion(context, head.upstreamId);
    const parentVersion = taken && (await loadNumberedVersion(context, taken.scenarioId));
    if (!taken || !parentVersion || parentVersion.id === taken.id) return null;
    const assetsOf = (version: ScenarioVersion) => loadAssets(context, version);
    const [base, fork, parent] = await Promise.all([assetsOf(taken), assetsOf(head), assetsOf(parentVersion)]);
    const conflicts: MergeConflict[] = [];
    const merged = mergeAssets({ base, fork, parent }, (conflict) => {
      conflicts.push(conflict);
      return 'FORK';
    });
    return { parentVersion, changes: diffAssets(fork, merged), conflicts };
  }
}
