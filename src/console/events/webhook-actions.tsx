import { navigate } from 'wouter/use-browser-location';
import { graphql } from '../schema/graphql.js';
import { mutate, ProblemFragment } from '../api/requests.js';
import { usePortfolio } from '../context/portfolio.js';
import { ActionButton } from '../ui/action-button.js';
import { DialogButton } from '../ui/dialog.js';
import { Check, Field, Group } from '../ui/fields.js';
import type { Values } from '../ui/form.js';
import { EVENT_CHOICES } from './event.js';

const CreateMutation = graphql(
  `
    mutation WebhookCreate($input: WebhookCreateInput!) {
      payload: webhookCreate(input: $input) {
        secret
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);
const UpdateMutation = graphql(
  `
    mutation WebhookUpdate($input: WebhookUpdateInput!) {
      payload: webhookUpdate(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);
const DeleteMutation = graphql(
  `
    mutation WebhookDelete($input: WebhookDeleteInput!) {
      payload: webhookDelete(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);
const ResendMutation = graphql(
  `
    mutation WebhookResend($input: WebhookResendInput!) {
      payload: webhookResend(input: $input) {
        userErrors {
          ...Problem
        }
      }
    }
  `,
  [ProblemFragment],
);

const HOST_HINT = 'Its host must be in WINDLASS_OUTBOUND_HOSTS.';

function EventChecks({ chosen }: { chosen?: string[] }) {
  return (
    <Group legend="Events">
      {EVENT_CHOICES.map(([type, label]) => (
        <Check key={type} name="events" value={type} label={label} defaultChecked={chosen?.includes(type) ?? true} />
      ))}
    </Group>
  );
}

export function NewWebhookButton({ onSecret }: { onSecret: (secret: string | null) => void }) {
  const { key: portfolio } = usePortfolio();
  async function create({ required, all }: Values) {
    onSecret((await mutate(CreateMutation, { portfolio, url: required('url'), events: all('events') })).secret);
  }
  return (
    <DialogButton label="New webhook" look="primary" title="New webhook" submit="Create" onSubmit={create}>
      <Field name="url" label="Address" type="url" wide required hint={HOST_HINT} />
      <EventChecks />
    </DialogButton>
  );
}

export function WebhookButtons({ webhook }: { webhook: { id: string; events: string[]; enabled: boolean } }) {
  const { path } = usePortfolio();
  const { id: webhookId, events, enabled } = webhook;
  return (
    <>
      <ActionButton
        label={enabled ? 'Pause' : 'Resume'}
        action={() => mutate(UpdateMutation, { webhookId, enabled: !enabled })}
      />
      <DialogButton
        label="Edit"
        title="Edit the webhook"
        about="Its secret stays."
        submit="Save"
        onSubmit={({ text, all }) => mutate(UpdateMutation, { webhookId, url: text('url'), events: all('events') })}
      >
        <Field name="url" label="Address" type="url" wide placeholder="As it is" hint={HOST_HINT} />
        <EventChecks chosen={events} />
      </DialogButton>
      <DialogButton
        label="Delete"
        title="Delete the webhook"
        about="Its deliveries go with it, and those that are pending are not sent."
        submit="Delete the webhook"
        onSubmit={() => mutate(DeleteMutation, { webhookId }).then(() => navigate(path('webhooks')))}
      />
    </>
  );
}

export function ResendButton(input: { webhookId: string; eventId: string }) {
  return <ActionButton label="Send again" action={() => mutate(ResendMutation, input)} />;
}
