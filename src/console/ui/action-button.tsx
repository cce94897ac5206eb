import { useAction } from './form.js';

export function ActionButton({ label, action }: { label: string; action: () => unknown }) {
  const { busy, problems, run } = useAction();
  return (
    <>
      <button aria-disabled={busy} onClick={() => run(action)}>
        {label}
      </button>
      {problems.map(({ message }) => (
        <span key={message} className="problem" role="alert">
          {message}
        </span>
      ))}
    </>
  );
}
