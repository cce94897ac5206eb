import { total } from '../../core/numbers.js';
import { MINUTE_MS } from '../../core/time.js';
import {
  assetPlans,
  COST_CATEGORIES,
  COST_CAUSES,
  hasSchedule,
  KINDS,
  periodStart,
  quantitiesOf,
  reservePlans,
  sumFlows,
  type CaseFile,
  type DispatchResult,
  type Flow,
  type ListedAsset,
  type PlaceResult,
  type SolvedResult,
} from '../../dispatch/index.js';
import { formatTable, printable } from './terminal.js';

/** With more assets than this, the schedule shows one column for each kind. */
const MAX_ASSET_COLUMNS = 10;
const MAX_LINKS = 10;

interface Column {
  title: string;
  cells: string[];
}

function fixed(value: number | null, digits = 2): string {
  return value === null ? 'n/a' : (Number(value.toFixed(digits)) + 0).toFixed(digits);
}

function timeColumn(caseFile: CaseFile): Column {
  const starts = Array.from({ length: caseFile.periods }, (_, t) => periodStart(caseFile, t));
  const [first, last] = [starts[0]!, starts.at(-1)!];
  const format = `${first.hasSame(last, 'day') ? '' : 'MM-dd '}HH:mm${first.offset === last.offset ? '' : 'ZZ'}`;
  return { title: 'Start', cells: starts.map((start) => start.toFormat(format)) };
}

const SUPPLY_SIGNS: Record<Flow['role'], number> = { supply: 1, draw: -1, demand: 0, unused: 0 };

/** The kinds of which a flow is decided, with the grid, which takes up the rest, last. */
const DECIDED_KINDS = KINDS.filter((kind) =>
  quantitiesOf(kind).some(([, { from, flow }]) => from === 'decision' && flow),
).sort((a, b) => Number(a.slot === 'grid') - Number(b.slot === 'grid'));

function scheduleTable(caseFile: CaseFile, result: SolvedResult): string {
  const { schedule, marginalPrices, uncertainty } = result;
  const { periods } = caseFile;
  const plans = assetPlans(caseFile, result);
  const power = (title: string, valuesMw: number[]): Column => ({ title, cells: valuesMw.map((mw) => fixed(mw, 3)) });
  const supply = (title: string, assets: ListedAsset[]) =>
    power(
      title,
      sumFlows(assets, periods, ({ role }) => SUPPLY_SIGNS[role]),
    );
  const assetColumns = (plan: ListedAsset): Column[] => {
    const net = supply(plan.key, [plan]);
    const columns = [net];
    for (const [name, { type, unit, label }] of quantitiesOf(plan.kind)) {
      const values = plan.values[name] as number[];
      if (type === 'flags') net.cells = net.cells.map((cell, t) => (values[t] ? cell : 'off'));
      if (!type && unit === 'share')
        columns.push({ title: label, cells: values.map((share) => `${fixed(100 * share, 0)}%`) });
    }
    return columns;
  };
  const byAsset = Object.keys(schedule).length <= MAX_ASSET_COLUMNS;
  const columns = [
    timeColumn(caseFile),
    power(
      'Demand',
      sumFlows(plans, periods, ({ role }) => Number(role === 'demand')),
    ),
    ...DECIDED_KINDS.flatMap((kind) => {
      const own = plans.filter((plan) => plan.kind === kind);
      return byAsset || own.length === 0 ? own.flatMap(assetColumns) : supply(kind.short, own);
    }),
    ...(uncertainty?.positionMw ? [power('Position', uncertainty.positionMw)] : []),
    ...(marginalPrices ? [{ title: 'Price', cells: marginalPrices.map((price) => fixed(price)) }] : []),
  ];
  const rows = Array.from({ length: periods }, (_, t) => columns.map((column) => column.cells[t]!));
  const legend = `Power in MW; discharge and import are positive. Marginal prices in ${printable(result.currency)}/MWh.`;
  return `${legend}\n${formatTable(
    columns.map((column) => column.title),
    rows,
  )}`;
}

function reserveTable(caseFile: CaseFile, result: SolvedResult): string | undefined {
  const rows = reservePlans(caseFile, result).flatMap(({ key, blocks }) =>
    blocks.map(({ start, offeredMw, awarded, price, income }) => [
      key,
      periodStart(
        caseFile,
        (start.getTime() - Date.parse(caseFile.start)) / (caseFile.stepMinutes * MINUTE_MS),
      ).toFormat('MM-dd HH:mm'),
      awarded ? 'award' : 'offer',
      fixed(offeredMw, 3),
      fixed(price),
      fixed(income),
    ]),
  );
  if (rows.length === 0) return undefined;
  const legend = `Reserve, in ${printable(result.currency)}; prices are per MW and hour. An offer earns only if it is accepted.`;
  return `${legend}\n${formatTable(['Product', 'Block from', 'Is', 'MW', 'Price', 'Income'], rows)}`;
}

/** Points at which no curve bends say nothing, and 200 columns would fit no terminal. */
function bidTable(caseFile: CaseFile, { bids, currency }: SolvedResult): string | undefined {
  if (!bids) return undefined;
  const { pricePoints } = caseFile.bidding!;
  const isLevel = (k: number) =>
    bids.every((curveMw) => curveMw[k - 1] === curveMw[k + 1] && k > 0 && k + 1 < curveMw.length);
  const shown = [...pricePoints.keys()].filter((k) => !isLevel(k));
  const leftOut = shown.length < pricePoints.length ? ' Points inside a level stretch are left out.' : '';
  const legend = `Bids: MW bought at each price in ${printable(currency)}/MWh; selling is negative.${leftOut}`;
  const rows = timeColumn(caseFile).cells.map((start, t) => [start, ...shown.map((k) => fixed(bids[t]![k]!, 3))]);
  return `${legend}\n${formatTable(['Start', ...shown.map((k) => String(pricePoints[k]))], rows)}`;
}

function costTable({ costs, totalCost, lowerBound, gap, currency, uncertainty }: SolvedResult): string {
  const line = (name: string, cost: number) => [name, fixed(cost)];
  const lines = (penalties: boolean) =>
    COST_CATEGORIES.filter(
      (name) => Boolean(COST_CAUSES[name].isPenalty) === penalties && costs.byCategory[name] !== 0,
    ).map((name) => line(COST_CAUSES[name].label, costs.byCategory[name]));
  return formatTable(
    [uncertainty ? 'Cost over all trajectories' : 'Cost', currency],
    [
      ...lines(false),
      line('Cash cost', costs.cash),
      ...lines(true),
      line('Total cost', totalCost),
      line('Proven lower bound', lowerBound),
      line('Gap', gap),
    ],
  );
}

function distributionTable({ uncertainty, currency }: SolvedResult): string | undefined {
  if (!uncertainty) return undefined;
  const rows: [string, number][] = [
    ['Expected', uncertainty.expectedCost],
    ['Standard deviation', uncertainty.standardDeviation],
    ['Lowest', uncertainty.minCost],
    ['Median', uncertainty.medianCost],
    ['Highest', uncertainty.maxCost],
    [`Mean of the worst ${fixed(100 * (1 - uncertainty.cvarLevel), 0)}%`, uncertainty.tailCost],
  ];
  const title = `Cost of ${uncertainty.trajectories.length} trajectories`;
  return formatTable(
    [title, currency],
    rows.map(([name, cost]) => [name, fixed(cost)]),
  );
}

function curtailmentTable({ curtailment }: SolvedResult): string | undefined {
  const bySite = curtailment.total.siteFullMwh > 0;
  const rows = Object.entries({ Wind: curtailment.wind, PV: curtailment.pv })
    .filter(([, totals]) => totals.availableMwh > 0)
    .map(([kind, { availableMwh, curtailedMwh, rate, linkFullMwh, siteFullMwh, noUseMwh }]) => [
      kind,
      ...[availableMwh, curtailedMwh, linkFullMwh, ...(bySite ? [siteFullMwh] : []), noUseMwh].map((mwh) =>
        fixed(mwh, 3),
      ),
      `${fixed(100 * rate)}%`,
    ]);
  if (rows.length === 0) return undefined;
  return formatTable(
    ['Curtailment, MWh', 'Available', 'Curtailed', 'Link full', ...(bySite ? ['Site full'] : []), 'No use', 'Rate'],
    rows,
  );
}

function linkTable({ links, currency }: SolvedResult): string | undefined {
  if (links.length === 0) return undefined;
  const shown = links.toSorted((a, b) => (b.valuePerMw ?? 0) - (a.valuePerMw ?? 0)).slice(0, MAX_LINKS);
  const title = links.length > shown.length ? `Link (${shown.length} of ${links.length})` : 'Link';
  return formatTable(
    [title, 'Peak MW', 'Losses MWh', `Margin, ${currency}/MW`, `1 MW more saves, ${currency}`],
    shown.map((link) => [
      link.key,
      fixed(Math.max(...link.sentMw.map(Math.abs)), 3),
      fixed(link.lossesMwh, 3),
      fixed(link.valuePerMw),
      fixed(link.savingOfOneMoreMw),
    ]),
  );
}

/** Those whose limits cost most, unless all are one-way links, which the table of links tells of. */
function placeTable({ places = [], currency }: SolvedResult): string | undefined {
  if (places.every(({ kind, importLimitMw }) => kind === 'link' && total(importLimitMw) === 0)) return undefined;
  const worth = (place: PlaceResult) => total(place.importValuePerMw ?? []) + total(place.exportValuePerMw ?? []);
  const shown = places.toSorted((a, b) => worth(b) - worth(a)).slice(0, MAX_LINKS);
  const title = places.length > shown.length ? `Place (${shown.length} of ${places.length})` : 'Place';
  return formatTable(
    [title, 'Peak import MW', 'Peak export MW', `More import, ${currency}/MW`, `More export, ${currency}/MW`],
    shown.map(({ key, flowMw, importValuePerMw, exportValuePerMw }) => [
      key,
      ...[-Math.min(0, ...flowMw), Math.max(0, ...flowMw)].map((mw) => fixed(mw, 3)),
      ...[importValuePerMw, exportValuePerMw].map((values) => fixed(values && total(values))),
    ]),
  );
}

function verdict(result: DispatchResult): string {
  const method = result.method === 'exact' ? 'EXACT' : `${result.method.toUpperCase()} (seed ${result.seed})`;
  const outcome = `${result.status} by ${method} in ${fixed(result.solveMs / 1000)} s`;
  if (!hasSchedule(result)) return outcome;
  const percent = result.gapPercent === null ? '' : ` (${fixed(result.gapPercent, 3)}%)`;
  return `${outcome}: ${fixed(result.totalCost)} ${result.currency}, at most ${fixed(result.gap)}${percent} above the best possible`;
}

function details(caseFile: CaseFile, result: DispatchResult): (string | undefined)[] {
  if (!hasSchedule(result)) return [result.explanation.split('\n').map(printable).join('\n')];
  const { emissions } = result;
  return [
    scheduleTable(caseFile, result),
    bidTable(caseFile, result),
    reserveTable(caseFile, result),
    curtailmentTable(result),
    linkTable(result),
    placeTable(result),
    emissions.byAsset.length > 0 ? `Emissions: ${fixed(emissions.totalTonnes, 3)} tonnes` : undefined,
    distributionTable(result),
    costTable(result),
  ];
}

/** A result for reading in a terminal, warnings included. The verdict comes last, where the eye lands. */
export function renderDispatch(caseFile: CaseFile, result: DispatchResult): string {
  const { name, periods, stepMinutes } = caseFile;
  const from = periodStart(caseFile, 0).toFormat("yyyy-MM-dd HH:mm 'UTC'ZZ");
  return [
    printable(`${name}: ${periods} × ${stepMinutes} minutes from ${from}`),
    ...details(caseFile, result),
    [...result.warnings.map((warning) => `Warning: ${warning}`), verdict(result)].map(printable).join('\n'),
  ]
    .filter((section) => section !== undefined)
    .join('\n\n');
}
