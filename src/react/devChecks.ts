// Development checks as hooks. Every call sits behind NODE_ENV, which never changes while an app runs.
import React from 'react';
import { findOptionProblems } from '../state/optionChecks';
import type { Shape } from '../state/optionChecks';

function useWarning(text: string): void {
  React.useEffect(() => {
    if (text) console.warn(text);
  }, [text]);
}

/** Warns once of options or props that are misspelt or have the wrong type. */
export function useOptionChecks(owner: string, given: unknown, shape: Shape, isOpen?: boolean): void {
  useWarning(findOptionProblems(owner, given, shape, isOpen));
}

/** Warns of a loader or a mutation that is defined anew as a component renders. After an edit, React Refresh drops the memo. */
export function useDefinitionCheck(definer: string, key: string, definition: unknown): void {
  // eslint-disable-next-line react-hooks/exhaustive-deps -- it is to tell when only the object changes
  const first = React.useMemo(() => definition, [key]);
  useWarning(
    first === definition
      ? ''
      : `redux-ahead: "${key}" has been defined again while a component uses it, so that component may lose track of it. Call ${definer}() once, outside the component.`,
  );
}
