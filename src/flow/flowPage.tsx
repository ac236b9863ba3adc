import React from 'react';
import type { ComponentType, ReactElement, ReactNode } from 'react';
import type { RouteMatch } from '../loaders/loader';
import { isComponent } from '../react/hoc';
import { warnOfOptions } from '../state/optionChecks';
import type { StoredError } from '../state/types';
import { fieldsOf } from '../state/values';
import type { PageLocation } from '../url/location';

/** What a flow's request is made from: the page's own props, and these. */
export interface FlowRouteProps {
  match: RouteMatch;
  location: PageLocation;
}

export interface FlowPageProps extends FlowRouteProps {
  isLoading: boolean;
  dataLoaded: boolean;
  error: StoredError | null;
}

export interface FlowPageOptions<Flag extends string> {
  /** Shown until the request is answered. */
  component?: ReactNode | ComponentType;
  /** Names the page's flags, or its value. The default is the empty string. */
  flag?: Flag;
}

export function checkFlowOptions(hoc: string, options: object, name: string): void {
  const { flag = '', [name]: request } = fieldsOf(options);
  if (typeof flag !== 'string') {
    throw new TypeError(`redux-ahead: the flag of ${hoc} is not a string. Write flag: 'todo'.`);
  }
  if (typeof request !== 'function') {
    throw new TypeError(`redux-ahead: ${hoc} of "${flag}" has no ${name}. Pass a function of the props.`);
  }
  warnOfOptions(
    `${hoc} of "${flag}"`,
    options,
    { component: 'any', flag: 'string', [name]: 'function' },
    true,
  );
}

export function placeholderOf(placeholder: ReactNode | ComponentType): ReactElement {
  const isType = isComponent(placeholder) && !React.isValidElement(placeholder);
  return isType ? React.createElement(placeholder as ComponentType) : <>{placeholder as ReactNode}</>;
}
