import { useContext } from 'react';
import { ViewerContext } from '../context/viewer.js';
import { Card, Facts, Page, Tabs } from '../ui/layout.js';
import { Grants } from './grants.js';
import { Keys } from './keys.js';
import { describeRole } from './roles.js';

const listed = (texts: readonly string[], none: string) =>
  texts.length === 0 ? none : [...new Set(texts)].map((text) => <div key={text}>{text}</div>);

function You() {
  const { name, grants, subjects, groups } = useContext(ViewerContext);
  const isPerson = subjects.length > 0;
  return (
    <Card title={name} about={isPerson ? 'As the identity provider names you.' : 'You are signed in with a key.'}>
      <Facts
        entries={[
          ['Roles', listed(grants.map(describeRole), 'None yet. Give an admin your subject or one of your groups.')],
          isPerson && ['Subject', listed(subjects, '')],
          isPerson && ['Groups', listed(groups, 'Your token lists none.')],
        ]}
      />
    </Card>
  );
}

export function AccessPage() {
  const { id, grants } = useContext(ViewerContext);
  const isAdmin = grants.some(({ role }) => role === 'ADMIN');
  return (
    <Page title="Access" about={isAdmin ? 'Who may do what.' : 'Keys and grants need the admin role.'}>
      {isAdmin ? <Tabs tabs={{ You: <You />, Keys: <Keys viewerId={id} />, Grants: <Grants /> }} /> : <You />}
    </Page>
  );
}
