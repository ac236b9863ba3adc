import type { Dispatch } from '@reduxjs/toolkit';
import React from 'react';
import type { ComponentType, ReactElement } from 'react';
import { shallowEqual, useDispatch, useSelector } from 'react-redux';
import { currentSwitcher } from '../engine/navigation';
import type { Place } from '../engine/readers';
import { isExcluded, isLive } from '../engine/run';
import type { Task } from '../engine/run';
import { engineOf } from '../engine/store';
import type { PlainItem } from '../loaders/loader';
import { PlaceContext } from '../react/contexts';
import { checkComponent, finishWrapper, nameOf, routePropsAt } from '../react/hoc';
import type { Hoc, NoProps } from '../react/hoc';
import { useEngineValue } from '../react/useEngine';
import { own } from '../state/slice';
import { addressOf } from '../url/location';
import type { PageLocation } from '../url/location';
import { openFlow } from './awaitFlow';
import { checkFlowOptions } from './flowPage';
import type { FlowPageOptions, FlowPageProps, FlowRouteProps } from './flowPage';
import { loadingOf } from './loadingReducer';
import type { FlowRequestAction } from './middleware';
import { useView } from './useView';
import { useVisit } from './useVisit';
import type { FlowRouting, UseRouting } from './useVisit';

interface ReduxFlowOptions<Props> extends FlowPageOptions<string> {
  /** On one of our routes it runs before the page exists, and gets `match`, `location` and `route` only. */
  getFetchAction: (props: Props & FlowRouteProps) => FlowRequestAction;
}

export type ReduxFlowHoc = <Props = NoProps>(
  options: ReduxFlowOptions<Props>,
) => Hoc<FlowPageProps & { dispatch: Dispatch }>;

type Props = Record<string, unknown>;

interface Flags extends Omit<FlowPageProps, keyof FlowRouteProps> {
  /** Whether the last answer was for this URL. */
  isOurs: boolean;
}

function flagsIn(state: unknown, flag: string, location: PageLocation): Flags {
  const loading = loadingOf(state);
  return {
    isOurs: own(loading['@ahead'].urls, flag) === addressOf(location),
    isLoading: !!loading[`${flag}Loading`],
    dataLoaded: !!loading[`${flag}Loaded`],
    error: (loading[`${flag}Error`] ?? null) as Flags['error'],
  };
}

const useFlags = (flag: string, location: PageLocation): Flags =>
  useSelector((state) => flagsIn(state, flag, location), shallowEqual);

const hasData = (flags: Flags): boolean => flags.isOurs && flags.dataLoaded;

export function bindReduxFlow(useRouting: UseRouting): ReduxFlowHoc {
  return ((options: ReduxFlowOptions<Props>) => {
    const { component, flag = '', getFetchAction } = options;
    if (process.env.NODE_ENV !== 'production') {
      checkFlowOptions('withReduxFlow', options, 'getFetchAction');
    }

    return (Page: ComponentType<Props>) => {
      if (process.env.NODE_ENV !== 'production') checkComponent(Page, 'withReduxFlow');
      const askedFor = new WeakSet<PageLocation>();
      const item: PlainItem = {
        wait: 'server',
        promise(context) {
          const { match, location, route, navigationType, store } = context;
          const url = addressOf(location);
          const shown = currentSwitcher(engineOf(store))?.shown;
          const staysPut = navigationType === 'REPLACE' && shown && addressOf(shown.location) === url;
          const mayKeep = navigationType === 'POP' || staysPut;
          if (mayKeep && hasData(flagsIn(store.getState(), flag, location))) return undefined;
          askedFor.add(location);
          const props = { match, location, route, history: context.history };
          return openFlow(context, getFetchAction(props), true, { flag, url });
        },
      };

      function useAnsweredView(
        routing: FlowRouting,
        props: Props,
        { isOurs: _, ...flags }: Flags,
        isAnswered: boolean,
      ): ReactElement {
        const dispatch = useDispatch();
        const page = isAnswered && <Page {...props} {...flags} dispatch={dispatch} />;
        return useView(page, component, routing, askedFor.has(routing.props.location));
      }

      function OnOurRoute({ place, task, props }: { place: Place; task: Task; props: Props }): ReactElement {
        const routing = useRouting();
        const flags = useFlags(flag, place.page.location);
        const status = useEngineValue(place.host.engine, () => task.stage.status);
        const { stage, run } = task;
        const hasNoRequest = isLive(run) && !flags.isOurs && !flags.isLoading;
        // It failed before there was a request to fail.
        if (stage.status === 'failed' && hasNoRequest) throw stage.cause;
        // `reloadOnPropsChange` may have skipped the request, which keeps the last answer.
        const isSkipped = status === 'done' && isLive(run) && flags.dataLoaded;
        return useAnsweredView(
          routing,
          { ...routing.props, ...routePropsAt(place, item), ...props },
          flags,
          isSkipped || flags.isOurs,
        );
      }

      function OnAnyRoute(ownProps: Props): ReactElement {
        const routing = useRouting();
        const { location } = routing.props;
        const props = { ...routing.props, ...ownProps };
        const dispatch = useDispatch();
        const flags = useFlags(flag, location);
        const request = useVisit(routing, hasData(flags), (signal) => {
          // A failure is in the state, where the page reads it.
          openFlow({ dispatch, signal }, getFetchAction(props), false, {
            flag,
            url: addressOf(location),
          }).catch(() => {});
        });
        return useAnsweredView(routing, props, flags, !!request && flags.isOurs);
      }

      function WithReduxFlow(props: Props): ReactElement {
        const place = React.useContext(PlaceContext);
        const task = place?.page.run.tasks.find((each) => each.loader === item && !isExcluded(each));
        return place && task ? (
          <OnOurRoute place={place} task={task} props={props} />
        ) : (
          <OnAnyRoute {...props} />
        );
      }
      return finishWrapper(WithReduxFlow, Page, `withReduxFlow(${nameOf(Page)})`, [item]);
    };
  }) as ReduxFlowHoc;
}
