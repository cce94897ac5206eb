import { Link } from 'wouter';
import { useData } from '../api/use-data.js';
import { CreateButton } from '../portfolios/create-portfolio.js';
import { RoutineFormButton } from '../routines/routine-form.js';
import { useParameters } from '../context/addresses.js';
import { PortfolioContext, usePortfolio } from '../context/portfolio.js';
import { useRole } from '../context/viewer.js';
import { Page } from '../ui/layout.js';
import { Badge, Empty, Loaded } from '../ui/states.js';
import { Pages } from '../ui/table.js';
import { DayPlan, MonthCost } from './figures.js';
import { TodayQuery, type PortfolioToday } from './today-query.js';
import { troublesOf } from './troubles.js';

function PortfolioCard({ standing }: { standing: PortfolioToday }) {
  const { key, name, timeZone, path, canPlan, scenarios } = usePortfolio();
  const { overview, routines } = standing;
  const hasRoutine = routines.some(({ enabled }) => enabled);
  const troubles = troublesOf(standing, useRole('ADMIN', key));
  return (
    <section className="card" aria-label={name}>
      <header className="heading">
        <div className="row">
          <h2>
            <Link href={path()}>{name}</Link>
          </h2>
          <span className="muted">{timeZone}</span>
          {troubles.length === 0 && <Badge tone="good">Nothing failed or stale</Badge>}
          {!hasRoutine &&
            (routines[0] ? <Link href={path('routines')}>No routine is running</Link> : <Badge>No routine</Badge>)}
        </div>
        {canPlan && routines.length === 0 && (
          <RoutineFormButton scenario={scenarios.length === 1 ? scenarios[0]!.key : undefined} />
        )}
      </header>
      <div className="standing">
        <DayPlan title="Today" day={overview.today} routines={routines} />
        <DayPlan title="Tomorrow" day={overview.tomorrow} routines={routines} />
        <MonthCost overview={overview} />
      </div>
      {troubles.length > 0 && (
        <ul className="troubles" aria-label="What needs attention">
          {troubles.map(({ tone, label, text, cure }, index) => (
            <li key={index}>
              <Badge tone={tone}>{label}</Badge>
              <span>{text}</span>
              {cure && (
                <Link className="button" href={cure.href}>
                  {cure.label}
                </Link>
              )}
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}

export function TodayPage() {
  const answer = useData(TodayQuery, { after: useParameters().parameters.after }, () => true);
  const canCreate = useRole('ADMIN');
  return (
    <Page
      title="Today"
      about="Each plant's plans, and what needs attention. A negative cost is income."
      actions={canCreate && <CreateButton />}
    >
      <Loaded answer={answer}>
        {({ portfolios: { nodes, pageInfo } }) => (
          <>
            {nodes.length === 0 && (
              <Empty>
                {canCreate
                  ? 'There is no portfolio yet. Press New portfolio, and start from an example plant if you like.'
                  : 'You may read no portfolio yet. Ask an admin for a role.'}
              </Empty>
            )}
            {nodes.map((standing) => (
              <PortfolioContext.Provider key={standing.key} value={standing}>
                <PortfolioCard standing={standing} />
              </PortfolioContext.Provider>
            ))}
            <Pages pageInfo={pageInfo} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
