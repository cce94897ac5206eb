import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { inWriteTransaction, recordEvent } from '../../audit/index.js';
import { keySchema, parseInput, strictObject, textSchema } from '../../core/validation.js';
import type { Study } from '../../platform/database.js';
import { enforceLimit } from '../../platform/limits.js';
import { findPortfolio } from '../../portfolios/index.js';
import { resolveHorizon, type HorizonInput } from '../dispatch/horizon.js';
import { describeParameter } from '../dispatch/parameter.js';
import { solveFields, withDefaultStep } from '../dispatch/request.js';
import {
  findPlant,
  numbered,
  pinDispatch,
  withParameter,
  type DispatchOptions,
  type Plant,
} from '../dispatch/start.js';
import { runFields } from '../lifecycle/fields.js';
import { checkSameInput, idempotencyOf } from '../lifecycle/idempotency.js';
import { nextSequence, queueRuns } from '../lifecycle/start.js';
import { dayFields, distinctList, studyDays } from './days.js';
import { STUDY_STARTED, studyHash, type Variant } from './study.js';

const { seed, label, idempotencyKey } = runFields;

/** The input that studies of every sort share. */
export const studyFields = { portfolio: keySchema, ...dayFields, ...solveFields, seed, label, idempotencyKey };

type StudyInput = z.output<z.ZodObject<typeof studyFields>>;

export interface VariantPlan {
  label: string;
  plant: Plant;
  strategy?: string;
  pooling?: true;
  /** What this variant's run of a day does otherwise than the study says. */
  optionsOn?: (day: string) => Partial<Omit<DispatchOptions, keyof HorizonInput>>;
}

async function createStudy(
  context: Context,
  data: Pick<Study, 'portfolioId' | 'days'> & Partial<Study>,
  plans: VariantPlan[],
) {
  const { db, actor } = context;
  const variants = plans.map(({ label, plant: { scenario, version, parameter }, strategy, pooling }): Variant => {
    return { label, scenarioId: scenario.id, versionId: version.id, parameter, strategy, pooling };
  });
  const study = await db.study.create({
    data: {
      ...data,
      variants: JSON.stringify(variants),
      startSequence: await nextSequence(db),
      ...{ createdById: actor.id, createdByName: actor.name, createdAt: context.now() },
    },
  });
  await recordEvent(context, {
    action: STUDY_STARTED,
    portfolioId: study.portfolioId,
    subjectType: 'Study',
    subjectId: study.id,
    summary: `Started a study of ${variants.length} × ${study.days.length} runs (variants × days).`,
    contentHash: studyHash(study),
  });
  return study;
}

/**
 * Starts one dispatch run for each variant and day in one transaction, so that all of them see the same data.
 * `planVariants` runs in that transaction, and only for a new study.
 */
export async function startStudyOf(
  context: Context,
  parsed: StudyInput,
  planVariants: (context: Context, days: string[]) => Promise<VariantPlan[]>,
): Promise<Study> {
  const portfolio = await findPortfolio(context, parsed.portfolio, 'plan');
  const { id: portfolioId, timeZone } = portfolio;
  const input = withDefaultStep(parsed, portfolio);
  const { method, stepMinutes, timeLimitSeconds, settings, seed, label, idempotencyKey } = input;
  const days = studyDays(input);
  // Time zones are slow, so this is done once a day and before other writers have to wait.
  const horizons = days.map((day) => resolveHorizon({ day, stepMinutes }, timeZone));
  const idempotency = idempotencyOf(idempotencyKey, input);
  return inWriteTransaction(context, async (context) => {
    const first = idempotency && (await context.db.study.findFirst({ where: { portfolioId, idempotencyKey } }));
    if (first) {
      checkSameInput(first, idempotency, 'study');
      return first;
    }
    const plans = await planVariants(context, days);
    enforceLimit('studyRuns', plans.length * days.length);
    const study = await createStudy(context, { portfolioId, days, label, ...idempotency }, plans);
    const runs = [];
    // One reading of the clock, or the variants of a day to come would differ in their `asOf`.
    const atStart = { ...context, now: () => study.createdAt };
    // Day by day, so that the variants can be compared on the first days while later ones still wait.
    for (const horizon of horizons) {
      const { day } = horizon;
      for (const [studyVariant, { plant, optionsOn }] of plans.entries()) {
        const options = { day, method, stepMinutes, timeLimitSeconds, settings, seed, label, ...optionsOn?.(day) };
        runs.push({ ...(await pinDispatch(atStart, plant, options, horizon)), studyId: study.id, studyVariant });
      }
    }
    await queueRuns(context, { portfolioId, kind: 'DISPATCH' }, await numbered(context.db, runs));
    return study;
  });
}

const MAX_VALUES = 200;

const sweepSchema = strictObject({
  ...studyFields,
  scenarios: distinctList(keySchema),
  parameter: strictObject({
    assets: distinctList(keySchema),
    field: textSchema(100).regex(
      /^[a-zA-Z]+(\.[a-zA-Z]+|\[\d+\])*$/,
      'must be a field such as capacityMwh or availableMw.scale',
    ),
    values: distinctList(z.number()).max(MAX_VALUES),
  }).optional(),
});

export type SweepInput = z.input<typeof sweepSchema>;

/** Scenarios × values of a parameter × days, each scenario at its head. */
export function startStudy(context: Context, given: SweepInput): Promise<Study> {
  const input = parseInput(sweepSchema, given);
  const { portfolio, scenarios, parameter: sweep } = input;
  const parameters = sweep?.values.map((value) => ({ assets: sweep.assets, field: sweep.field, value })) ?? [undefined];
  return startStudyOf(context, input, async (context, days) => {
    enforceLimit('studyRuns', scenarios.length * parameters.length * days.length);
    const plans: VariantPlan[] = [];
    for (const scenario of scenarios) {
      const plant = await findPlant(context, { portfolio, scenario });
      for (const parameter of parameters) {
        const label = parameter ? `${scenario} (${describeParameter(parameter)})` : scenario;
        plans.push({ label, plant: withParameter(plant, parameter) });
      }
    }
    return plans;
  });
}
