import type { SyntheticEvent } from 'react';
import type { StoredError } from '../state/types';

type Default = string | number | boolean | null | undefined | readonly (string | number)[];

export interface FormOptions<Args = unknown> {
  /** The record that the form edits. `values` has its fields as text, until the form is submitted and again after a reset. */
  defaults?: { readonly [Name in NameOf<Args>]?: Default } | null | undefined;
  /** Whether a success resets the form. The default is true. */
  reset?: boolean;
  /** Tells this form from others of the same mutation when it is posted with no script. The default is its place in the page. */
  id?: string | number;
  /** Whether a submit is sent while the last one is pending, as for a quantity's buttons. The default is false. */
  overlap?: boolean;
}

export interface FormProps {
  method: 'post';
  action: string;
  encType: 'multipart/form-data';
  onSubmit: (event: SyntheticEvent<HTMLFormElement>) => void;
}

/** A form gives an object of fields, so a mutation that takes anything else is refused. */
export type TakesFields<Args> = [Args] extends [string | number | boolean | readonly unknown[] | FormData]
  ? 'The args of a form’s mutation are an object, with a property for each field'
  : unknown;

/** The names of every member of a union, as for a schema that goes by the pressed button. */
type NameOf<Args> = Args extends object ? keyof Args & string : never;
type FieldOf<Args, Name> = Args extends object ? (Name extends keyof Args ? Args[Name] : never) : never;

/** What was typed is text, whatever the schema makes of it. A file cannot be put back. */
type TextOf<Field> = Field extends readonly unknown[]
  ? string[]
  : Field extends Blob | undefined | null
    ? never
    : string;

export interface FormResult<Args = unknown, Result = unknown> {
  /** Spread these on the `<form>`. */
  props: FormProps;
  /** The text that was last submitted, or else the `defaults`. Give each to its field as `defaultValue`. */
  values: { readonly [Name in NameOf<Args>]?: TextOf<FieldOf<Args, Name>> };
  /** A message for each wrong field, from `input` or from `invalid()`. */
  issues: { readonly [Name in NameOf<Args>]?: string };
  /** A failure that belongs to no field. */
  error: StoredError | null;
  /** What the last success gave. A post with no script gives nothing. */
  data: Exclude<Result, Response> | undefined;
  /** True from a submit until it has failed, or until the screen shows the write. */
  pending: boolean;
}
