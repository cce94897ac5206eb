import { signIn } from '../api/session.js';
import { Field } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { Notice } from '../ui/states.js';

export function SignIn({ refused }: { refused: boolean }) {
  return (
    <main className="sign-in card">
      <h1 className="brand">
        <img src="/icon.svg" alt="" />
        Sign in to Windlass
      </h1>
      {refused && <Notice tone="bad">That key is unknown, has expired or was revoked. Sign in with another.</Notice>}
      <Form submit="Sign in" onSubmit={(values) => signIn(values.required('key'))}>
        <Field
          name="key"
          label="API key or token"
          type="password"
          required
          autoFocus
          wide
          hint="The server prints a sign-in link as it starts. An admin can make you a key."
        />
      </Form>
    </main>
  );
}
