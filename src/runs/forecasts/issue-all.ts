import { UserError } from '../../core/errors.js';
import type { Execution } from '../lifecycle/execution.js';
import { groupFleets } from './fleets.js';
import { issueForecasts, type Issued, type Order } from './issue.js';
import { mapConcurrently } from './map-concurrently.js';
import type { Prepared } from './models.js';
import { renewIfDue } from './renew.js';
import { asNewcomer, standInFor, type Newcomer } from './stand-in.js';

/** The forecasts of all that a run needs, in order. */
export async function issueAll(execution: Execution, all: readonly Prepared[], order: Order): Promise<Issued[]> {
  const issued = new Map<Prepared, Issued>();
  const newcomers = new Map<Prepared, Newcomer>();
  const groups = groupFleets(all);
  await mapConcurrently(execution, groups, async (execution, group) => {
    for (const [prepared, outcome] of await issueForecasts(execution, group, order)) {
      if (outcome instanceof UserError) newcomers.set(prepared, await asNewcomer(execution, prepared, order, outcome));
      else issued.set(prepared, outcome);
    }
  });
  for (const group of groups) await renewIfDue(execution, group, issued);
  const peers = all.flatMap((prepared) =>
    issued.has(prepared) ? { ...prepared, model: issued.get(prepared)!.model } : [],
  );
  const stoodIn = await standInFor(execution, [...newcomers.values()], peers, order);
  [...newcomers.keys()].forEach((prepared, at) => issued.set(prepared, stoodIn[at]!));
  return all.map((prepared) => issued.get(prepared)!);
}

/** A run keeps only its first warnings, so those of a changed or borrowed forecast go before a fleet's small ones. */
export function warningsOf(issued: readonly Issued[]): string[] {
  return issued.toSorted((a, b) => Number(b.isNotable) - Number(a.isNotable)).flatMap(({ warnings }) => warnings);
}
