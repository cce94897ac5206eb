import { useEffect, useId, type ReactNode } from 'react';
import { Link } from 'wouter';
import { useParameters } from '../context/addresses.js';

interface Section {
  title: string;
  about?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, badges, about, actions, children }: Section & { badges?: ReactNode }) {
  useEffect(() => {
    document.title = `${title} · Windlass`;
  }, [title]);
  return (
    <>
      <header className="heading">
        <div>
          <div className="row">
            <h1>{title}</h1>
            {badges}
          </div>
          {about && <p className="muted">{about}</p>}
        </div>
        <div className="row">{actions}</div>
      </header>
      {children}
    </>
  );
}

export function Card({ title, about, actions, color, children }: Section & { color?: string }) {
  const id = useId();
  return (
    <section className="card" aria-labelledby={id}>
      <header className="heading">
        <div>
          <h2 id={id}>
            {color && <Swatch color={color} />}
            {title}
          </h2>
          {about && <p className="muted">{about}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </header>
      {children}
    </section>
  );
}

export const Swatch = ({ color, shape = '' }: { color: string; shape?: string }) => (
  <i className={`swatch ${shape}`} style={{ color }} />
);

type Entry = readonly [label: string, value: ReactNode, note?: ReactNode];

/** Labelled values: `figures` are the large ones at the top of a view. */
export function Facts({
  entries,
  look = 'facts',
}: {
  entries: readonly (Entry | false | null)[];
  look?: 'facts' | 'figures';
}) {
  return (
    <dl className={look}>
      {entries.map(
        (entry) =>
          entry && (
            <div key={entry[0]}>
              <dt>{entry[0]}</dt>
              <dd>
                {entry[1]}
                {entry[2] && <small>{entry[2]}</small>}
              </dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** Parts of a view. The address names the open one by its label. */
export function Tabs({ tabs }: { tabs: Record<string, ReactNode> }) {
  const { parameters, addressWith } = useParameters();
  const labels = Object.keys(tabs).filter((label) => tabs[label]);
  const open = labels.find((label) => label.toLowerCase() === parameters.tab) ?? labels[0]!;
  return (
    <>
      <nav className="tabs" aria-label="Parts of this view">
        {labels.map((label) => (
          <Link
            key={label}
            href={addressWith({ tab: label.toLowerCase() })}
            aria-current={label === open ? 'page' : undefined}
          >
            {label}
          </Link>
        ))}
      </nav>
      {tabs[open]}
    </>
  );
}

export const Hash = ({ value }: { value: string }) => <code title={value}>{value.slice(0, 12)}</code>;
