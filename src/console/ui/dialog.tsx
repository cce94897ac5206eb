import { useEffect, useId, useRef, useState, type ReactNode } from 'react';
import { Form, type FormProps } from './form.js';

interface Props extends Omit<FormProps, 'onCancel'> {
  title: string;
  about?: ReactNode;
}

function FormDialog({ title, about, onSubmit, onClose, ...form }: Props & { onClose: () => void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => dialog.current?.showModal(), []);
  // Closing through the element gives the focus back to the button that opened it.
  const close = () => dialog.current?.close();
  return (
    <dialog ref={dialog} onClose={onClose} aria-labelledby={id}>
      <h2 id={id}>{title}</h2>
      {about && <p className="muted">{about}</p>}
      <Form
        {...form}
        onCancel={close}
        onSubmit={async (values) => {
          await onSubmit(values);
          close();
        }}
      />
    </dialog>
  );
}

interface ButtonProps {
  label: string;
  /** For screen readers, where several buttons have one label. */
  fullLabel?: string;
  look?: 'primary' | 'quiet';
  onOpen?: () => void;
}

/** A button that opens a form. The form closes when it has been accepted. */
export function DialogButton({ label, fullLabel, look, onOpen, ...dialog }: Props & ButtonProps) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button
        className={look}
        aria-label={fullLabel}
        aria-haspopup="dialog"
        onClick={() => {
          onOpen?.();
          setOpen(true);
        }}
      >
        {label}
      </button>
      {open && <FormDialog {...dialog} onClose={() => setOpen(false)} />}
    </>
  );
}
