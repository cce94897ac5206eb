import { z } from 'zod';
import { userError } from '../../core/errors.js';
import { keySchema, strictObject } from '../../core/validation.js';
import { KINDS, listAssets, type AssetSlot } from '../assets/kinds.js';
import { join, partsOf, REGISTRY } from '../assets/registry.js';
import { didYouMean } from '../case/asset-references.js';
import type { CaseFile } from '../case/case-file.js';
import type { Carry } from '../parts/behaviour.js';
import { Timeline } from '../parts/horizon.js';
import type { Schedule } from '../result/schedule.js';
import { resolvePlaces } from './places.js';

/** What an asset takes from one period into the next. */
export const assetStateSchema = strictObject({ key: keySchema, ...join(partsOf('carry').map(({ fields }) => fields)) });
export type AssetState = z.output<typeof assetStateSchema>;

const carryOf = (slot: AssetSlot): Carry<object, object> => REGISTRY[slot].carry!;
const CARRYING_KINDS = KINDS.filter(({ slot }) => REGISTRY[slot].carry);

/** The state in which a schedule leaves the plant as `period` begins; `caseFile.periods` gives that at its end. */
export function stateAt(caseFile: CaseFile, schedule: Schedule, period: number): AssetState[] {
  const whole = { ...caseFile, ...resolvePlaces(caseFile, new Timeline(caseFile)) };
  return listAssets(caseFile, CARRYING_KINDS).flatMap(({ kind, key, values }) => {
    const carry = carryOf(kind.slot);
    const state = period === 0 ? carry.initial(values) : carry.reached(values, schedule, period, whole);
    return Object.keys(state).length > 0 ? { key, ...state } : [];
  });
}

/** The case starting from `states`. What they leave out stays. */
export function withState(caseFile: CaseFile, states: readonly AssetState[]): CaseFile {
  const byKey = new Map(states.map((state) => [state.key, state]));
  const resumed = CARRYING_KINDS.map((kind) => {
    const assets = listAssets(caseFile, [kind]).map(({ key, values }) =>
      byKey.has(key) ? carryOf(kind.slot).resumed(values, byKey.get(key)!, caseFile.stepMinutes / 60) : values,
    );
    return { [kind.slot]: kind.onlyKey ? assets[0] : assets };
  });
  return { ...caseFile, ...join(resumed) };
}

/** A plan's states, as far as the assets can still be in them. What was `measured` takes their place, and is left alone. */
export function fitCarriedState(caseFile: CaseFile, carried: readonly AssetState[], measured: readonly AssetState[]) {
  const byKey = new Map(listAssets(caseFile, CARRYING_KINDS).map((asset) => [asset.key, asset]));
  const warnings: string[] = [];
  const states = carried.map((state) => {
    const asset = byKey.get(state.key);
    const fit = (given: object) =>
      asset && carryOf(asset.kind.slot).fitted?.(asset.values, given, caseFile.stepMinutes / 60);
    const [fitted, warning] = fit(state) ?? [];
    if (warning && fit({ ...state, ...measured.find(({ key }) => key === state.key) })) warnings.push(warning);
    return { ...state, ...fitted };
  });
  return { states, warnings };
}

/** Refuses a measured state that names no asset, or that gives an asset something it cannot have. */
export function checkMeasuredState(
  assets: Partial<Record<AssetSlot, object>>,
  states: readonly AssetState[],
  field: string,
): void {
  const byKey = new Map(listAssets(assets, CARRYING_KINDS).map((asset) => [asset.key, asset]));
  const seen = new Set<string>();
  states.forEach(({ key, ...state }, index) => {
    const refusal = (name: string, message: string) =>
      userError('INVALID_INPUT', `${field}[${index}].${name} ("${key}"): ${message}`, `${field}[${index}].${name}`);
    const asset = byKey.get(key);
    if (!asset) {
      const kinds = CARRYING_KINDS.map(({ one }) => one.replace(/^.(?=[a-z])/, (first) => first.toLowerCase()));
      const hint = didYouMean(key, [...byKey.keys()]);
      throw refusal('key', `no ${kinds.slice(0, -1).join(', ')} or ${kinds.at(-1)} has this key${hint}`);
    }
    if (seen.has(key)) throw refusal('key', 'is given twice');
    seen.add(key);
    const carry = carryOf(asset.kind.slot);
    const fields = Object.keys(carry.fields);
    for (const [name, value] of Object.entries(state)) {
      if (value !== undefined && !fields.includes(name))
        throw refusal(name, `this asset has only ${fields.join(', ')}`);
    }
    // Kinds may share the name of a field, and not its range.
    const issue = z.object(carry.fields).safeParse(state).error?.issues[0];
    if (issue) throw refusal(String(issue.path[0]), issue.message);
    const fault = carry.fault?.(asset.values, state);
    if (fault) throw refusal(...fault);
  });
}
