// How a mutation says what to forecast: the profiles of a scenario, series by name, or a stored model.
import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { userError } from '../../core/errors.js';
import { keySchema, strictObject } from '../../core/validation.js';
import { forecastSettingsSchema, MODEL_KINDS, TARGET_KINDS } from '../../forecast/index.js';
import type { Portfolio } from '../../platform/database.js';
import { findScenario, findVersion, readAssets } from '../../portfolios/index.js';
import { runFields } from '../lifecycle/fields.js';
import { findModel } from './models.js';
import { memberSpecOf } from './spec.js';
import { describeModel, reportOf, specOf } from './stored.js';
import { DAY_AHEAD, forecastUsesOf, groupUses, type Recipe, type Subject } from './subject.js';

const MAX_SERIES_IN_LIST = 100;
const seriesKeys = z.array(keySchema).max(MAX_SERIES_IN_LIST).optional();

const targetSchema = strictObject({
  series: keySchema,
  kind: z.enum(TARGET_KINDS),
  vendorSeries: keySchema.optional(),
  curtailedSeries: keySchema.optional(),
  capacitySeries: keySchema.optional(),
  vendorIsDerated: z.boolean().optional(),
});

export const selectionFields = {
  ...runFields,
  portfolio: keySchema,
  scenario: keySchema.optional(),
  version: z.int32().min(1).optional(),
  assets: z.array(keySchema).min(1).optional(),
  targets: z.array(targetSchema).min(1).max(MAX_SERIES_IN_LIST).optional(),
  knownAheadSeries: seriesKeys,
  pastSeries: seriesKeys,
  settings: forecastSettingsSchema.extend({ model: z.enum(MODEL_KINDS).optional() }).optional(),
};

export type Selection = z.output<z.ZodObject<typeof selectionFields>> & { modelId?: string };

export interface Selected {
  subjects: Subject[];
  scenarioId?: string;
  versionId?: string;
}

const WAYS = ['scenario', 'targets', 'modelId'] as const;

/** The ways of choosing that each further field goes with. */
const GOES_WITH: [keyof Selection, (typeof WAYS)[number][]][] = [
  ['version', ['scenario']],
  ['assets', ['scenario']],
  ['knownAheadSeries', ['targets']],
  ['pastSeries', ['targets']],
  ['settings', ['scenario', 'targets']],
];

function checkSelection(selection: Selection): void {
  const [way, another] = WAYS.filter((way) => selection[way] !== undefined);
  if (!way) throw userError('INVALID_INPUT', 'Name a scenario, or the series to forecast as targets.', 'scenario');
  if (another) throw userError('INVALID_INPUT', `Give either ${way} or ${another}, not both.`, another);
  for (const [field, ways] of GOES_WITH) {
    if (selection[field] === undefined || ways.includes(way)) continue;
    throw userError('INVALID_INPUT', `${field} goes with ${ways.join(' or ')}, not with ${way}.`, field);
  }
}

async function selectProfiles(context: Context, selection: Selection, key: string): Promise<Selected> {
  const scenario = await findScenario(context, { portfolio: selection.portfolio, scenario: key }, 'plan');
  const version = await findVersion(context, scenario, selection.version);
  const uses = forecastUsesOf(await readAssets(context.db, version));
  const { assets = uses.map((use) => use.assetKey) } = selection;
  const unknown = assets.findIndex((asset) => !uses.some((use) => use.assetKey === asset));
  if (unknown >= 0) {
    const message = `Scenario "${key}" has no asset "${assets[unknown]}" with a profile that is forecast.`;
    throw userError('NOT_FOUND', message, `assets[${unknown}]`);
  }
  if (uses.length === 0) {
    const message = `No profile of scenario "${key}" is forecast; add \`forecast\` to one, or name series as targets.`;
    throw userError('INVALID_INPUT', message, 'scenario');
  }
  const groups = groupUses(uses.filter((use) => assets.includes(use.assetKey)));
  return { subjects: groups.map((group) => group.subject), scenarioId: scenario.id, versionId: version.id };
}

function subjectOfTargets({ targets = [], knownAheadSeries = [], pastSeries = [], seed }: Selection): Subject {
  const settings = forecastSettingsSchema.parse({});
  const others = targets.length > 1 ? ` and ${targets.length - 1} more` : '';
  return {
    recipe: { targets, knownAheadSeries, pastSeries, settings, seed, ...DAY_AHEAD },
    neededBy: `The forecast of series "${targets[0]!.series}"${others}`,
  };
}

/** `timing` is what new models are to be trained for, where that is not the day ahead. */
export async function select(
  context: Context,
  portfolio: Portfolio,
  selection: Selection,
  timing: Partial<Pick<Recipe, 'leadHours' | 'horizonHours'>> = {},
): Promise<Selected> {
  checkSelection(selection);
  const { scenario, modelId, settings, seed } = selection;
  if (modelId !== undefined) {
    const model = await findModel(context.db, portfolio.id, modelId);
    const spec = specOf(model);
    const recipes = reportOf(model).members?.map(({ series }) => memberSpecOf(spec, series)!) ?? [spec];
    const neededBy = `The forecast by ${describeModel(model)}`;
    return { subjects: recipes.map((recipe) => ({ recipe, pinnedModelId: model.id, neededBy })) };
  }
  const selected =
    scenario === undefined
      ? { subjects: [subjectOfTargets(selection)] }
      : await selectProfiles(context, selection, scenario);
  const subjects = selected.subjects.map(({ recipe, pinnedModelId, ...subject }) => ({
    ...subject,
    recipe: { ...recipe, ...timing, seed, settings: { ...recipe.settings, ...settings } },
    // Settings ask for a model other than the pinned one.
    pinnedModelId: settings ? undefined : pinnedModelId,
  }));
  return { ...selected, subjects };
}
