import type { Schema } from '../schema/graphql.js';
import { useAssets } from '../assets/use-assets.js';
import type { Kind } from '../assets/kinds.js';
import { Field, Group, Select } from '../ui/fields.js';
import type { Values } from '../ui/form.js';

const LABELS: Record<Kind['state'][number], string> = {
  offeredMw: 'offered for the block under way (MW)',
  soc: 'SOC (0–1)',
  powerMw: 'power (MW)',
  on: 'running',
  hoursInState: 'hours since start or stop',
  interruptedTodayMwh: 'interrupted today (MWh)',
  cyclesToday: 'cycles today',
  owedMwh: 'owed (MWh; negative if ahead)',
  peakSoFarMw: "the month's peak (MW)",
};

const nameOf = (key: string, field: string) => `measured ${key} ${field}`;

/** What was measured of each asset that carries a state. `otherwise` says what holds for a field left empty. */
export function StateFields({ scenario, otherwise }: { scenario: string; otherwise: string }) {
  const assets = useAssets(scenario).filter(({ kind }) => kind.state.length > 0);
  if (assets.length === 0) return null;
  return (
    <Group legend="Measured state at the start">
      {assets.map(({ key }) => (
        <input key={key} type="hidden" name="measured" value={key} />
      ))}
      {assets.flatMap(({ key, name, kind }) =>
        kind.state.map((field) => {
          const labelled = { name: nameOf(key, field), label: `${name}: ${LABELS[field]}` };
          return field === 'on' ? (
            <Select key={labelled.name} {...labelled} blank={otherwise} choices={{ 1: 'Yes', 0: 'No' }} />
          ) : (
            <Field
              key={labelled.name}
              {...labelled}
              type="number"
              min={field === 'owedMwh' ? undefined : 0}
              placeholder={otherwise}
            />
          );
        }),
      )}
    </Group>
  );
}

/** The `state` of a dispatch; undefined if nothing was entered. */
export function stateOf({ all, number }: Values): Schema<'AssetStateInput'>[] | undefined {
  const states = all('measured').flatMap((key) => {
    const given = Object.keys(LABELS).flatMap((field) => {
      const value = number(nameOf(key, field));
      return value === undefined ? [] : [[field, field === 'on' ? value === 1 : value] as const];
    });
    return given.length > 0 ? { key, ...Object.fromEntries(given) } : [];
  });
  return states.length > 0 ? states : undefined;
}
