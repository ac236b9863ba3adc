import { useId } from 'react';
import type { ComponentProps } from 'react';

type Props = { label: string; issue?: string; rows?: number } & ComponentProps<'input'> &
  ComponentProps<'textarea'>;

/** An input, or with `rows` a textarea, between its label and what is wrong with it. */
export function Field({ label, issue, ...props }: Props) {
  const id = useId();
  const Control = props.rows ? 'textarea' : 'input';
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <Control id={id} aria-invalid={!!issue} aria-describedby={issue && `${id}-issue`} {...props} />
      {issue && (
        <p id={`${id}-issue`} role="alert">
          {issue}
        </p>
      )}
    </div>
  );
}
