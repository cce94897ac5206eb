import { DateTime } from 'luxon';
import { z } from 'zod';
import type { Context } from '../../access/index.js';
import { inWriteTransaction, recordEvent } from '../../audit/index.js';
import { userError } from '../../core/errors.js';
import { keySchema, parseInput, strictObject } from '../../core/validation.js';
import { blockEdges, fieldOf } from '../../dispatch/index.js';
import { emitEvent } from '../../events/index.js';
import type { ReserveAward } from '../../platform/database.js';
import type { Assets } from '../../portfolios/index.js';
import { findPlant } from '../dispatch/start.js';
import { timeSchema } from '../lifecycle/fields.js';
import { daysAround, hullOf, overlap } from '../lifecycle/spans.js';
import { nextSequence } from '../lifecycle/start.js';
import { describeRun } from '../lifecycle/state.js';
import { readInForce } from '../plans/in-force.js';
import { queueSettlements, SETTLEABLE } from '../settlement/queue.js';
import { readLaterAwards } from './later-awards.js';
import { AWARD_RECORDED, awardHash, type AwardedBlock } from '../awards/stored.js';

const MAX_BLOCKS = 1000;
const CLOCK_TOLERANCE_MS = 60_000;

const awardSchema = strictObject({
  portfolio: keySchema,
  scenario: keySchema,
  product: keySchema,
  blocks: z
    .array(
      strictObject({
        start: timeSchema,
        end: timeSchema,
        awardedMw: fieldOf('RESERVE_PRODUCT', 'awardedMw').rule.optional(),
        price: fieldOf('RESERVE_PRODUCT', 'price').rule.optional(),
        withdrawn: z.boolean().default(false),
      }),
    )
    .min(1, 'must have at least one block')
    .max(MAX_BLOCKS),
  knownAt: timeSchema.optional(),
});

export type AwardInput = z.input<typeof awardSchema>;

const refusal = (field: string, message: string) => userError('INVALID_INPUT', `${field}: ${message}.`, field);
const localTime = (time: Date, zone: string) => DateTime.fromJSDate(time, { zone }).toFormat('yyyy-MM-dd HH:mm');

function checkedBlocks(
  { blocks }: z.output<typeof awardSchema>,
  { key, blockHours, maxMw = Infinity }: Assets['reserveProducts'][number],
  timeZone: string,
): AwardedBlock[] {
  const isEdge = blockEdges({ start: blocks[0]!.start.toISOString(), timeZone, stepMinutes: 60 }, blockHours);
  const spans = blocks.map(({ start, end }) => ({ fromMs: start.getTime(), toMs: end.getTime() }));
  return blocks.map((block, index) => {
    const { awardedMw = null, price = null, withdrawn } = block;
    const at = (name: string) => `blocks[${index}].${name}`;
    for (const name of ['start', 'end'] as const) {
      if (isEdge(block[name].getTime())) continue;
      const rule = `those of "${key}" last ${blockHours} h from midnight in ${timeZone}`;
      throw refusal(at(name), `${localTime(block[name], timeZone)} lies inside a block; ${rule}`);
    }
    if (block.end <= block.start) throw refusal(at('end'), 'must be after the start');
    const twin = spans.findIndex((span) => overlap(span, spans[index]!));
    if (twin < index) throw refusal(at('start'), `overlaps blocks[${twin}]; give each block once`);
    if (withdrawn && (awardedMw ?? price) !== null) throw refusal(at('withdrawn'), 'takes no amount and no price');
    if (!withdrawn && awardedMw === null) throw refusal(at('awardedMw'), 'is required; give 0 where nothing was won');
    if ((awardedMw ?? 0) > maxMw) {
      throw refusal(at('awardedMw'), `${awardedMw} is above the maxMw of "${key}", ${maxMw}; correct one of the two`);
    }
    return { ...spans[index]!, awardedMw, price };
  });
}

/** Tells of the plans in force that it overtakes, and has every plan that it touches settled again. */
async function followUp(context: Context, award: ReserveAward): Promise<void> {
  const { db } = context;
  const { portfolioId, product } = award;
  const day = daysAround({ fromMs: award.start.getTime(), toMs: award.end.getTime() });
  const nearby = await db.run.findMany({ where: { ...SETTLEABLE, portfolioId, day } });
  const later = await readLaterAwards(db, nearby);
  const overtaken = nearby.filter((_, index) => later[index]!.some(({ id }) => id === award.id));
  await queueSettlements(db, overtaken);
  const inForce = new Set((await readInForce(db, portfolioId, day)).map(({ runId }) => runId));
  for (const run of overtaken.filter(({ id }) => inForce.has(id))) {
    const { key: scenario } = await db.scenario.findUniqueOrThrow({ where: { id: run.scenarioId! } });
    await emitEvent(context, {
      type: 'plan.inputs-changed',
      portfolioId,
      text: `An award of "${product}" was recorded after the published ${describeRun(run)} in scenario "${scenario}".`,
      data: { runId: run.id, scenario, day: run.day, series: [], recordedThrough: award.sequence, awardId: award.id },
    });
  }
}

/** Records what was won of a product. It binds every plan of the portfolio whose cut-off is at `knownAt` or later. */
export function recordAward(context: Context, given: AwardInput): Promise<ReserveAward> {
  const input = parseInput(awardSchema, given);
  return inWriteTransaction(context, async (context) => {
    const { db, actor } = context;
    const { scenario, assets } = await findPlant(context, input);
    const { id: portfolioId, timeZone } = scenario.portfolio;
    const product = assets.reserveProducts.find(({ key }) => key === input.product);
    if (!product) {
      const known = assets.reserveProducts.map(({ key }) => `"${key}"`).join(', ') || 'none';
      const message = `product: scenario "${scenario.key}" has no reserve product "${input.product}"; it has ${known}.`;
      throw userError('NOT_FOUND', message, 'product');
    }
    const recordedAt = context.now();
    const { knownAt = recordedAt } = input;
    if (knownAt.getTime() > recordedAt.getTime() + CLOCK_TOLERANCE_MS) {
      throw refusal('knownAt', `${knownAt.toISOString()} is in the future; give an earlier time or leave it out`);
    }
    const blocks = checkedBlocks(input, product, timeZone);
    const { fromMs, toMs } = hullOf(blocks);
    const award = await db.reserveAward.create({
      data: {
        ...{ portfolioId, product: product.key, start: new Date(fromMs), end: new Date(toMs) },
        ...{ blocks: JSON.stringify(blocks), sequence: await nextSequence(db) },
        knownAt: knownAt < recordedAt ? knownAt : recordedAt,
        ...{ recordedById: actor.id, recordedByName: actor.name, recordedAt },
      },
    });
    const amounts = blocks.flatMap(({ awardedMw }) => awardedMw ?? []);
    const what = amounts.length > 0 ? `Recorded an award of up to ${Math.max(...amounts)} MW` : 'Withdrew the award';
    await recordEvent(context, {
      action: AWARD_RECORDED,
      portfolioId,
      subjectType: 'ReserveAward',
      subjectId: award.id,
      summary: `${what} of "${product.key}" from ${localTime(award.start, timeZone)} to ${localTime(award.end, timeZone)}.`,
      details: { product: product.key, start: award.start, end: award.end, knownAt: award.knownAt },
      contentHash: awardHash(award),
    });
    await followUp(context, award);
    return award;
  });
}
