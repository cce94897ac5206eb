import { useEffect, useState } from 'react';
import { findProvider, goToProvider } from '../api/provider.js';
import { Refusal } from '../api/requests.js';
import { signIn } from '../api/session.js';
import { Field } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { Notice } from '../ui/states.js';

const startSignIn = () => goToProvider().catch(({ message }: Error) => Promise.reject(new Refusal([{ message }])));

function KeyForm({ autoFocus }: { autoFocus?: boolean }) {
  return (
    <Form submit="Sign in" onSubmit={(values) => signIn(values.required('key'))}>
      <Field
        name="key"
        label="API key or token"
        type="password"
        required
        autoFocus={autoFocus}
        wide
        hint="The server prints a sign-in link as it starts. An admin can make you a key."
      />
    </Form>
  );
}

export function SignIn({ refusal }: { refusal?: string }) {
  const [provider, setProvider] = useState<string | null>();
  useEffect(() => void findProvider().then(setProvider, () => setProvider(null)), []);
  return (
    <main className="sign-in card">
      <h1 className="brand">
        <img src="/icon.svg" alt="" />
        Sign in to Windlass
      </h1>
      {refusal && <Notice tone="bad">{refusal}</Notice>}
      {provider === null && <KeyForm autoFocus />}
      {provider && (
        <>
          <Form submit="Sign in with your company account" onSubmit={startSignIn}>
            <p className="muted">You will be sent to {provider}, and then back here.</p>
          </Form>
          <details>
            <summary>Use a key instead</summary>
            <KeyForm />
          </details>
        </>
      )}
    </main>
  );
}
