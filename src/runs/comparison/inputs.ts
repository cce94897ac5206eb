import { isDeepStrictEqual } from 'node:util';
import type { Database, Run } from '../../platform/database.js';
import {
  diffAssets,
  fieldChanges,
  readAssetsOfVersions,
  type AssetChange,
  type Assets,
  type FieldChange,
} from '../../portfolios/index.js';
import type { CaseInputs, ProfileSource } from '../dispatch/files.js';
import { applyParameter } from '../dispatch/parameter.js';
import { requestOf } from '../dispatch/request.js';

/** One source of numbers for a case, with the cut-off at which it was read. */
export type RunInput = ProfileSource & Pick<CaseInputs, 'recordedThrough'> & { asOf: Date };

export function runInputsOf({ profiles, asOf, recordedThrough }: CaseInputs): RunInput[] {
  return profiles.map((profile) => ({ ...profile, asOf: new Date(asOf), recordedThrough }));
}

export interface InputChange {
  asset: string;
  field: string;
  before: RunInput | null;
  after: RunInput | null;
}

export interface InputDifferences {
  assets: AssetChange[];
  settings: FieldChange[];
  /** Null where a run has no frozen case. */
  series: InputChange[] | null;
  models: InputChange[] | null;
}

export interface RunSide {
  run: Run;
  assets: Assets;
  inputs: CaseInputs | undefined;
}

/** The assets that each run planned: those of its version, with a study's parameter set. */
export async function readPlannedAssets(db: Database, runs: readonly Run[]): Promise<Assets[]> {
  const versions = await db.scenarioVersion.findMany({ where: { id: { in: runs.map((run) => run.versionId!) } } });
  const assets = await readAssetsOfVersions(db, versions);
  return runs.map((run) => {
    const ofVersion = assets[versions.findIndex(({ id }) => id === run.versionId)]!;
    return applyParameter(ofVersion, requestOf(run).parameter);
  });
}

function settingsOf({ run, inputs }: RunSide) {
  const { horizon, timeLimitSeconds, settings, parameter, operations } = requestOf(run);
  const { method, seed, engineVersion } = run;
  const { clearing, ...options } = operations;
  return {
    start: new Date(horizon.startMs).toISOString(),
    stepMinutes: horizon.stepMinutes,
    periods: horizon.periods,
    asOf: run.asOf.toISOString(),
    ...{ method, seed, timeLimitSeconds, settings, parameter, engineVersion, ...options, clearingId: clearing?.id },
    awardIds: inputs?.awardIds,
  };
}

function inputChanges(first: CaseInputs, second: CaseInputs, compared: (keyof ProfileSource)[]): InputChange[] {
  const byField = (inputs: CaseInputs) =>
    new Map(runInputsOf(inputs).map((input) => [`${input.field} ${input.asset}`, input]));
  const [old, current] = [byField(first), byField(second)];
  const facts = (input: RunInput | null) => compared.map((name) => input?.[name]);
  return [...new Map([...old, ...current])].flatMap(([key, { asset, field }]) => {
    const [before, after] = [old.get(key) ?? null, current.get(key) ?? null];
    return isDeepStrictEqual(facts(before), facts(after)) ? [] : [{ asset, field, before, after }];
  });
}

export function inputDifferences(first: RunSide, second: RunSide): InputDifferences {
  const changes = (compared: (keyof ProfileSource)[]) =>
    first.inputs && second.inputs ? inputChanges(first.inputs, second.inputs, compared) : null;
  return {
    assets: diffAssets(first.assets, second.assets),
    settings: fieldChanges(settingsOf(first), settingsOf(second)),
    series: changes(['series', 'valuesHash']),
    models: changes(['modelId']),
  };
}
