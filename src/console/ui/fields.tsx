import { useContext, useId, type InputHTMLAttributes, type ReactNode, type SelectHTMLAttributes } from 'react';
import { labelOfPath } from '../text/controls.js';
import { concerns, ProblemsContext } from './form.js';

interface Labelled {
  /** The input's path in the API, so that its errors find it. */
  name: string;
  label: string;
  hint?: ReactNode;
  wide?: boolean;
}

function useLabel({ name, label, hint, wide }: Labelled) {
  const id = useId();
  const problem = useContext(ProblemsContext)
    .filter((each) => concerns(each, name))
    .map(({ message, field }) => message.replace(`${labelOfPath(field!)}: `, () => `${label}: `))
    .join(' ');
  const note = (
    <small id={`${id}-note`} className={problem && 'problem'}>
      {problem || hint}
    </small>
  );
  return {
    note,
    control: { id, name, 'aria-invalid': problem !== '', 'aria-describedby': `${id}-note` },
    wrap: (control: ReactNode) => (
      <div className={wide ? 'field wide' : 'field'}>
        <label htmlFor={id}>{label}</label>
        {control}
        {note}
      </div>
    ),
  };
}

export function Field({ name, label, hint, wide, ...input }: Labelled & InputHTMLAttributes<HTMLInputElement>) {
  const { control, wrap } = useLabel({ name, label, hint, wide });
  return wrap(<input autoComplete="off" step={input.type === 'number' ? 'any' : undefined} {...control} {...input} />);
}

export type Choices = Record<string, string> | readonly (readonly [value: string, label: string])[];

/** `blank` labels the choice of nothing. */
export function Select({
  name,
  label,
  hint,
  wide,
  choices,
  blank,
  ...select
}: Labelled & { choices: Choices; blank?: string } & SelectHTMLAttributes<HTMLSelectElement>) {
  const { control, wrap } = useLabel({ name, label, hint, wide });
  const pairs = Array.isArray(choices)
    ? (choices as [string, string][])
    : Object.entries(choices as Record<string, string>);
  return wrap(
    <select {...control} {...select}>
      {blank && <option value="">{blank}</option>}
      {pairs.map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>,
  );
}

export function Check({ label, ...input }: { label: string } & InputHTMLAttributes<HTMLInputElement>) {
  return (
    <label className="check">
      <input type="checkbox" {...input} />
      {label}
    </label>
  );
}

/** Any number of the choices. */
export function Checks({
  choices,
  checked,
  ...labelled
}: Labelled & { choices: readonly (readonly [value: string, label: string])[]; checked: readonly string[] }) {
  const { control, note } = useLabel(labelled);
  return (
    <fieldset className="field wide" aria-describedby={control['aria-describedby']}>
      <legend>{labelled.label}</legend>
      <div className="row">
        {choices.map(([value, label]) => (
          <Check
            key={value}
            name={labelled.name}
            value={value}
            label={label}
            defaultChecked={checked.includes(value)}
            aria-invalid={control['aria-invalid']}
          />
        ))}
      </div>
      {note}
    </fieldset>
  );
}

export function Group({ legend, children }: { legend: string; children: ReactNode }) {
  return (
    <fieldset>
      <legend>{legend}</legend>
      <div className="fields">{children}</div>
    </fieldset>
  );
}
