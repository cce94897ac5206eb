import { useState } from 'react';
import { graphql, type ResultOf } from '../schema/graphql.js';
import { ask } from '../api/requests.js';
import { count } from '../text/numbers.js';
import { Field } from '../ui/fields.js';
import { useAction, valuesOf } from '../ui/form.js';
import { Card } from '../ui/layout.js';
import { Messages, Notice } from '../ui/states.js';

const VerificationQuery = graphql(`
  query AuditVerification($headHash: String, $fromHeadHash: String) {
    auditVerification(headHash: $headHash, fromHeadHash: $fromHeadHash) {
      intact
      eventCount
      trustedThrough
      headHash
      finding {
        message
      }
    }
  }
`);

export function Verification() {
  const { busy, problems, run } = useAction();
  const [verdict, setVerdict] = useState<ResultOf<typeof VerificationQuery>['auditVerification']>();
  function verify(form: HTMLFormElement) {
    const { text } = valuesOf(form);
    const hashes = { headHash: text('headHash'), fromHeadHash: text('fromHeadHash') };
    setVerdict(undefined);
    run(async () => setVerdict((await ask(VerificationQuery, hashes)).auditVerification));
  }
  return (
    <Card
      title="Verification"
      about="Computes every event and sealed record again. An earlier head hash, kept elsewhere, also shows if the whole chain was rewritten."
    >
      <form
        className="inline"
        onSubmit={(event) => {
          event.preventDefault();
          verify(event.currentTarget);
        }}
      >
        <Field name="headHash" label="Earlier head hash" placeholder="Optional" />
        <Field name="fromHeadHash" label="Check only after this verified hash" placeholder="Optional" />
        <button className="primary" aria-disabled={busy}>
          {busy ? 'Verifying…' : 'Verify'}
        </button>
      </form>
      <Messages tone="bad" messages={problems.map(({ message }) => message)} />
      {verdict?.intact && (
        <Notice tone="good">
          <strong>The log is intact{verdict.trustedThrough > 0 && ` after event ${verdict.trustedThrough}`}:</strong>{' '}
          {count(verdict.eventCount - verdict.trustedThrough, 'event')}. Keep its head hash elsewhere:{' '}
          <code>{verdict.headHash}</code>
        </Notice>
      )}
      {verdict?.intact === false && (
        <Notice tone="bad">
          <strong>The log is not intact.</strong> {verdict.finding?.message}
        </Notice>
      )}
    </Card>
  );
}
