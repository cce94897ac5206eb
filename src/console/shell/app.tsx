import { Route, Switch } from 'wouter';
import { AccessPage } from '../access/access-page.js';
import { useSession } from '../api/session.js';
import { useData } from '../api/use-data.js';
import { AuditPage } from '../audit/audit-page.js';
import { PortfoliosPage } from '../portfolios/portfolios-page.js';
import { TodayPage } from '../today/today-page.js';
import { Loaded, NotFound } from '../ui/states.js';
import { fromSegment } from '../context/addresses.js';
import { Frame } from './frame.js';
import { PortfolioRoutes } from './portfolio-routes.js';
import { SignIn } from './sign-in.js';
import { ViewerContext, ViewerQuery } from '../context/viewer.js';

function SignedIn() {
  return (
    <Loaded answer={useData(ViewerQuery, {})} quiet>
      {({ viewer }) => (
        <ViewerContext.Provider value={viewer}>
          <Switch>
            <Route path="/portfolios/:key/*?">
              {({ key }) => <PortfolioRoutes key={key} portfolioKey={fromSegment(key)} />}
            </Route>
            <Route>
              <Frame>
                <Switch>
                  <Route path="/">
                    <TodayPage />
                  </Route>
                  <Route path="/portfolios">
                    <PortfoliosPage />
                  </Route>
                  <Route path="/access">
                    <AccessPage />
                  </Route>
                  <Route path="/audit">
                    <AuditPage timeZone="UTC" />
                  </Route>
                  <Route>
                    <NotFound what="page" />
                  </Route>
                </Switch>
              </Frame>
            </Route>
          </Switch>
        </ViewerContext.Provider>
      )}
    </Loaded>
  );
}

export function App() {
  const { key, refusal } = useSession();
  return key === null ? <SignIn refusal={refusal} /> : <SignedIn key={key} />;
}
