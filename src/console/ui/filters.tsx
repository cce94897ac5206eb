import { useEffect, useState, type FormEvent, type ReactNode } from 'react';
import { useParameters } from '../context/addresses.js';
import { Field, Select, type Choices } from './fields.js';

const TYPING_PAUSE_MS = 300;

export function Filters({ children }: { children: ReactNode }) {
  return (
    <form className="filters" role="search" onSubmit={(event: FormEvent) => event.preventDefault()}>
      {children}
    </form>
  );
}

interface FilterProps {
  name: string;
  label: string;
  /** In force while the address names nothing. */
  usual?: string;
}

export function ChoiceFilter({ usual, ...field }: FilterProps & { choices: Choices; blank?: string }) {
  const { parameters, change } = useParameters();
  return (
    <Select
      {...field}
      value={parameters[field.name] ?? usual ?? ''}
      onChange={({ target }) => change({ [field.name]: target.value })}
    />
  );
}

/** A text or a day, which goes into the address once typing pauses. The field keeps what was typed until it is left. */
export function TypedFilter({ usual, ...field }: FilterProps & { type: 'search' | 'date' }) {
  const { parameters, change } = useParameters();
  const [typed, setTyped] = useState<string>();
  // While 2024 is being typed, a date field reports the years 0002, 0020 and 0202.
  const isUnfinished = field.type === 'date' && typed?.startsWith('0');
  const isPending = typed !== undefined && typed !== (parameters[field.name] ?? '') && !isUnfinished;
  const apply = () => change({ [field.name]: typed });
  useEffect(() => {
    const timer = isPending ? setTimeout(apply, TYPING_PAUSE_MS) : undefined;
    return () => clearTimeout(timer);
  });
  return (
    <Field
      {...field}
      value={typed ?? parameters[field.name] ?? usual ?? ''}
      onChange={({ target }) => setTyped(target.value)}
      onBlur={() => {
        if (isPending) apply();
        setTyped(undefined);
      }}
    />
  );
}
