import { total } from '../../core/numbers.js';
import { formatInstant } from '../../core/time.js';
import { describePeriod, perPeriodArray, type CaseFile } from '../../dispatch/index.js';
import type { Database, ReserveAward } from '../../platform/database.js';
import { edgesOf, spanOf, type Cutoff, type Span } from '../../series/index.js';
import { overlap } from '../lifecycle/spans.js';
import { blocksOfAward, readAwards, wasKnown, type AwardedBlock } from './stored.js';

type Product = CaseFile['reserveProducts'][number];

/** A period cut wherever a block begins or ends, each part with the block that was recorded last. */
function partsOf({ fromMs, toMs }: Span, recorded: AwardedBlock[]) {
  const blocks = recorded.filter((block) => overlap(block, { fromMs, toMs }));
  const inner = blocks.flatMap((block) => [block.fromMs, block.toMs]).filter((ms) => ms > fromMs && ms < toMs);
  const cuts = [...new Set([fromMs, ...inner, toMs])].sort((a, b) => a - b);
  return cuts.slice(1).map((endMs, index) => {
    const { awardedMw = null, price = null } =
      blocks.findLast((block) => block.fromMs < endMs && block.toMs >= endMs) ?? {};
    return { awardedMw, price, share: (endMs - cuts[index]!) / (toMs - fromMs) };
  });
}

function withBlocks(product: Product, caseFile: CaseFile, edgesMs: Float64Array, blocks: AwardedBlock[]) {
  const periods = Array.from(perPeriodArray(product.price, caseFile.periods), (ownPrice, t) => {
    const parts = partsOf({ fromMs: edgesMs[t]!, toMs: edgesMs[t + 1]! }, blocks);
    const mw = Math.max(...parts.map(({ awardedMw }) => awardedMw ?? 0));
    const income = total(parts.map(({ awardedMw, price, share }) => (awardedMw ?? 0) * (price ?? ownPrice) * share));
    return {
      mw,
      price: parts.length === 1 ? (parts[0]!.price ?? ownPrice) : mw > 0 ? income / mw : ownPrice,
      isKnown: parts.some(({ awardedMw }) => awardedMw !== null),
      varies: parts.some(({ awardedMw }) => (awardedMw ?? 0) !== mw),
    };
  });
  if (!periods.some(({ isKnown }) => isKnown)) return { product, warnings: [] };
  const varying = periods.findIndex(({ varies }) => varies);
  const warnings =
    varying < 0
      ? []
      : [
          `The award of "${product.key}" changes within ${describePeriod(caseFile, varying)}. Such a period holds the ` +
            'largest amount throughout, at the price that gives the awarded income. Plan in shorter steps to avoid that.',
        ];
  const awarded = {
    price: periods.map(({ price }) => price),
    awardedMw: periods.map(({ mw }) => mw),
    awardKnown: periods.map(({ isKnown }) => Number(isKnown)),
  };
  return { product: { ...product, ...awarded }, warnings };
}

/** The case bound by the awards that were known at the cut-off, with the prices that were won. */
export async function withAwards(
  db: Database,
  portfolioId: string,
  caseFile: CaseFile,
  cutoff: Cutoff,
): Promise<{ caseFile: CaseFile; awardIds: string[]; warnings: string[] }> {
  if (caseFile.reserveProducts.length === 0) return { caseFile, awardIds: [], warnings: [] };
  const axis = { startMs: Date.parse(caseFile.start), stepMinutes: caseFile.stepMinutes, periods: caseFile.periods };
  const recorded = await readAwards(db, [portfolioId], spanOf(axis));
  const awards = recorded.filter((award) => wasKnown(award, cutoff));
  const isOwn = (award: ReserveAward) => caseFile.reserveProducts.some(({ key }) => key === award.product);
  const tooLate = recorded.filter(
    (award) => isOwn(award) && wasKnown(award, { sequence: cutoff.sequence }) && !wasKnown(award, cutoff),
  );
  const bound = caseFile.reserveProducts.map((product) => {
    const blocks = awards.filter((award) => award.product === product.key).flatMap(blocksOfAward);
    return withBlocks(product, caseFile, edgesOf(axis), blocks);
  });
  const lost = new Set(awards.filter((award) => !isOwn(award)).map(({ product }) => product));
  return {
    caseFile: { ...caseFile, reserveProducts: bound.map(({ product }) => product) },
    awardIds: awards.filter(isOwn).map(({ id }) => id),
    warnings: [
      ...bound.flatMap(({ warnings }) => warnings),
      ...tooLate.map(
        ({ product, knownAt }) =>
          `An award of "${product}" is not held, because it became known after asOf, at ${formatInstant(knownAt.getTime())}. A plan with a later asOf holds it.`,
      ),
      ...[...lost].map(
        (key) => `An award of "${key}" is recorded for this time, but is not held: the scenario has no such product.`,
      ),
    ],
  };
}
