import { useContext, useEffect, useRef, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { dismissWarnings, useLastWarnings } from '../api/last-warnings.js';
import { signOut } from '../api/session.js';
import { Messages, Notice } from '../ui/states.js';
import { portfolioPath } from '../context/addresses.js';
import { Boundary } from './boundary.js';
import { PortfolioContext } from '../context/portfolio.js';
import { useRole, ViewerContext } from '../context/viewer.js';

/** Each section with the paths that belong to it; its link leads to the first. */
const SECTIONS = {
  Scenarios: ['', 'scenarios'],
  Runs: ['runs', 'compare'],
  Markets: ['markets'],
  Routines: ['routines'],
  Studies: ['studies'],
  Forecasts: ['forecasts', 'models'],
  Data: ['data', 'import'],
  Feeds: ['feeds'],
  Events: ['events', 'webhooks'],
  Audit: ['audit'],
};

function LastWarnings() {
  const warnings = useLastWarnings();
  if (warnings.length === 0) return null;
  return (
    <Notice tone="warn">
      <strong>Saved, with a warning.</strong> {warnings.join(' ')}{' '}
      <button type="button" onClick={dismissWarnings}>
        Dismiss
      </button>
    </Notice>
  );
}

export function Frame({ children }: { children: ReactNode }) {
  const portfolio = useContext(PortfolioContext);
  const viewer = useContext(ViewerContext);
  const canPlan = useRole('PLANNER', portfolio?.key);
  const [path] = useLocation();
  const content = useRef<HTMLElement>(null);
  // A new view starts at its top, for the eye and for the keyboard.
  useEffect(() => {
    scrollTo(0, 0);
    content.current?.focus({ preventScroll: true });
  }, [path]);
  const links = portfolio
    ? Object.entries(SECTIONS).map(([name, paths]) => ({
        name,
        href: portfolioPath(portfolio.key, paths[0]!),
        current: paths.includes(path.split('/')[3] ?? ''),
      }))
    : [
        { name: 'Portfolios', href: '/portfolios', current: path === '/portfolios' },
        { name: 'Audit', href: '/audit', current: path === '/audit' },
        { name: 'Access', href: '/access', current: path === '/access' },
      ];
  return (
    <>
      <a className="skip" href="#content">
        Skip to the content
      </a>
      <header className="top">
        <Link href="/" className="brand">
          <img src="/icon.svg" alt="" />
          Windlass
        </Link>
        {portfolio && (
          <div className="place">
            <strong>{portfolio.name}</strong>
            <span>
              {portfolio.timeZone} · {portfolio.currency}
              {!canPlan && ' · read only: changes need the planner role'}
            </span>
          </div>
        )}
        <nav aria-label="Sections">
          {[{ name: 'Today', href: '/', current: path === '/' }, ...links].map(({ name, href, current }) => (
            <Link key={name} href={href} aria-current={current ? 'page' : undefined}>
              {name}
            </Link>
          ))}
        </nav>
        <Link href="/access" className="viewer" title="Your roles, keys and grants">
          {viewer.name}
        </Link>
        <button onClick={signOut}>Sign out</button>
      </header>
      <main ref={content} id="content" tabIndex={-1}>
        <Messages messages={viewer.warnings} />
        <LastWarnings />
        <Boundary key={path}>{children}</Boundary>
      </main>
    </>
  );
}
