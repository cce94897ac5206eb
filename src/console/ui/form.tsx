import { createContext, useEffect, useRef, useState, type FormEvent, type ReactNode } from 'react';
import type { Problem } from '../api/client.js';
import { Refusal } from '../api/requests.js';
import { Messages } from './states.js';

export const ProblemsContext = createContext<readonly Problem[]>([]);

/** Whether a problem's path, such as `assets.gasUnits[0].minMw`, ends in a field's name. */
export const concerns = ({ field }: Problem, name: string) => `.${field}`.replace(/\[\d+\]$/, '').endsWith(`.${name}`);

export function valuesOf(form: HTMLFormElement) {
  const data = new FormData(form);
  const all = (name: string) => data.getAll(name).filter((value) => typeof value === 'string');
  const text = (name: string) => all(name)[0]?.trim() || undefined;
  return {
    all,
    text,
    required: (name: string) => text(name) ?? '',
    number: (name: string) => (text(name) === undefined ? undefined : Number(text(name))),
    checked: (name: string) => data.has(name),
  };
}

export type Values = ReturnType<typeof valuesOf>;

/** Runs one action at a time, and keeps the reasons why it was refused. */
export function useAction() {
  const [busy, setBusy] = useState(false);
  const [problems, setProblems] = useState<readonly Problem[]>([]);
  function run(action: () => unknown) {
    if (busy) return;
    setBusy(true);
    setProblems([]);
    Promise.resolve()
      .then(action)
      .catch((error: unknown) => setProblems(error instanceof Refusal ? error.problems : [{ message: String(error) }]))
      .finally(() => setBusy(false));
  }
  return { busy, problems, run };
}

export interface FormProps {
  submit: string;
  onSubmit: (values: Values) => unknown;
  onCancel?: () => void;
  children?: ReactNode;
}

/** Shows each problem at its field, and the others above the buttons. */
export function Form({ submit, onSubmit, onCancel, children }: FormProps) {
  const form = useRef<HTMLFormElement>(null);
  const { busy, problems, run } = useAction();
  const names = [...(form.current?.querySelectorAll<HTMLInputElement>('.field [name]') ?? [])].map(({ name }) => name);
  const elsewhere = problems.filter((problem) => !names.some((name) => concerns(problem, name)));
  useEffect(() => form.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus(), [problems]);

  function send(event: FormEvent<HTMLFormElement>) {
    event.preventDefault();
    const values = valuesOf(event.currentTarget);
    run(() => onSubmit(values));
  }

  return (
    <form ref={form} onSubmit={send}>
      <ProblemsContext.Provider value={problems}>
        <div className="fields">{children}</div>
      </ProblemsContext.Provider>
      <footer>
        <Messages tone="bad" messages={elsewhere.map(({ message }) => message)} />
        <div className="row end">
          {onCancel && (
            <button type="button" onClick={onCancel}>
              Close
            </button>
          )}
          <button className="primary" aria-disabled={busy}>
            {submit}
          </button>
        </div>
      </footer>
    </form>
  );
}
