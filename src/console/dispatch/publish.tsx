import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { refreshViews } from '../api/use-data.js';
import type { DispatchHead } from '../runs/run-query.js';
import { usePortfolio } from '../context/portfolio.js';
import { formatDay } from '../text/times.js';
import { DialogButton } from '../ui/dialog.js';
import { Field } from '../ui/fields.js';
import { Messages } from '../ui/states.js';
import { runName } from '../runs/run-name.js';

const PublishMutation = graphql(
  `
    mutation RunPublish($input: RunPublishInput!) {
      payload: runPublish(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

function Consequences({ run }: { run: DispatchHead }) {
  const { time } = usePortfolio();
  const { replaces, warnings } = run.publicationPreview;
  const outdated = run.inputsChanged
    ? ['Values that it planned on have been revised since, or reserve was awarded.']
    : [];
  return (
    <div className="wide stack">
      {replaces.length === 0 && <p>It replaces no plan.</p>}
      {replaces.map(({ run: other, publishedBy, publishedAt, reason }) => (
        <p key={other.id}>
          It takes over from <strong>{runName(other)}</strong>, which {publishedBy.name} published at{' '}
          {time(publishedAt)}: “{reason}”
        </p>
      ))}
      <Messages messages={[...warnings, ...outdated]} />
    </div>
  );
}

/** Nothing for a run that cannot be published, or that is in force with nothing over it. */
export function Publish({ run }: { run: DispatchHead }) {
  const { time } = usePortfolio();
  const { obstacle, wholeDay, replaces } = run.publicationPreview;
  if (obstacle !== null || (run.isInForce && replaces.length === 0)) return null;
  return (
    <DialogButton
      label={wholeDay ? 'Publish' : 'Put in force'}
      look="primary"
      title={wholeDay ? `Publish as the plan for ${formatDay(run.day)}` : `Put in force from ${time(run.start)}`}
      about={`${wholeDay ? 'It becomes the plan of record.' : "Its setpoints hold to the day's end, and the plan of record stays."} The audit log keeps who chose it, and why.`}
      submit={wholeDay ? 'Publish the plan' : 'Put the plan in force'}
      onOpen={refreshViews}
      onSubmit={({ required }) => mutate(PublishMutation, { runId: run.id, reason: required('reason') })}
    >
      <Consequences run={run} />
      <Field name="reason" label="Reason" required wide />
    </DialogButton>
  );
}
