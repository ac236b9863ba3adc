import type { Dispatch } from '@reduxjs/toolkit';
import React from 'react';
import type { ComponentType, ReactElement } from 'react';
import { shallowEqual, useDispatch, useSelector } from 'react-redux';
import { currentNavigator } from '../engine/navigation';
import type { Place } from '../engine/readers';
import { isExcluded, isLive } from '../engine/run';
import type { Task } from '../engine/run';
import { engineOf } from '../engine/store';
import type { PlainItem } from '../loaders/loader';
import { PlaceContext } from '../react/contexts';
import type { Enhancer, NoProps } from '../react/enhancer';
import { routePropsAt } from '../react/routeProps';
import { checkComponent, finishWrapper, nameOf } from '../react/statics';
import { useEngineValue } from '../react/useEngine';
import { fieldsOf } from '../state/fieldsOf';
import { own } from '../state/slice';
import { addressOf } from '../url/location';
import type { PageLocation } from '../url/location';
import { openFlow } from './awaitFlow';
import { checkFlowOptions } from './flowPage';
import type { FlowPageOptions, FlowPageProps, FlowRouteProps } from './flowPage';
import type { FlowRequestAction } from './middleware';
import { loadingOf } from './selectFlow';
import { useView } from './useView';
import { useVisit } from './useVisit';
import type { Routing, UseRouting } from './useVisit';

interface ReduxFlowOptions<Props> extends FlowPageOptions<string> {
  /** On one of our routes it runs before the page exists, and gets `match`, `location` and `route` only. */
  getFetchAction: (props: Props & FlowRouteProps) => FlowRequestAction;
}

export type ReduxFlowHoc = <Props = NoProps>(
  options: ReduxFlowOptions<Props>,
) => Enhancer<FlowPageProps & { dispatch: Dispatch }>;

type Props = Record<string, unknown>;

interface Answer extends Omit<FlowPageProps, keyof FlowRouteProps> {
  /** Whether the last answer was for this URL. */
  isOurs: boolean;
}

function answerIn(state: unknown, flag: string, location: PageLocation): Answer {
  const loading = loadingOf(state);
  return {
    isOurs: own(loading['@ahead'].urls, flag) === addressOf(location),
    isLoading: !!loading[`${flag}Loading`],
    dataLoaded: !!loading[`${flag}Loaded`],
    error: (loading[`${flag}Error`] ?? null) as Answer['error'],
  };
}

const useAnswer = (flag: string, location: PageLocation): Answer =>
  useSelector((state) => answerIn(state, flag, location), shallowEqual);

const hasData = (answer: Answer): boolean => answer.isOurs && answer.dataLoaded;

export function bindReduxFlow(useRouting: UseRouting): ReduxFlowHoc {
  return (({ component, flag = '', getFetchAction }: ReduxFlowOptions<Props>) => {
    if (process.env.NODE_ENV !== 'production') {
      checkFlowOptions('withReduxFlow', flag, 'getFetchAction', getFetchAction);
    }

    return (Page: ComponentType<Props>) => {
      if (process.env.NODE_ENV !== 'production') checkComponent(Page, 'withReduxFlow');
      const askedFor = new WeakSet<PageLocation>();
      const item: PlainItem = {
        wait: 'server',
        promise(context) {
          const { match, location, route, navigationType, store } = context;
          const url = addressOf(location);
          const shown = currentNavigator(engineOf(store))?.shown;
          const staysPut = navigationType === 'REPLACE' && shown && addressOf(shown.location) === url;
          const mayKeep = navigationType === 'POP' || staysPut;
          if (mayKeep && hasData(answerIn(store.getState(), flag, location))) return undefined;
          askedFor.add(location);
          const props = { match, location, route, history: fieldsOf(context).history };
          return openFlow(context, getFetchAction(props), true, { flag, url });
        },
      };

      function useAnsweredView(
        routing: Routing,
        props: Props,
        { isOurs: _, ...answer }: Answer,
        isAnswered: boolean,
      ): ReactElement {
        const dispatch = useDispatch();
        const page = isAnswered && <Page {...props} {...answer} dispatch={dispatch} />;
        return useView(page, component, routing, askedFor.has(routing.props.location));
      }

      function OnOurRoute({ place, task, props }: { place: Place; task: Task; props: Props }): ReactElement {
        const routing = useRouting();
        const answer = useAnswer(flag, place.page.location);
        const status = useEngineValue(place.host.engine, () => task.stage.status);
        const { stage, run } = task;
        const hasNoRequest = isLive(run) && !answer.isOurs && !answer.isLoading;
        // It failed before there was a request to fail.
        if (stage.status === 'failed' && hasNoRequest) throw stage.cause;
        // `reloadOnPropsChange` may have skipped the request, which keeps the last answer.
        const isSkipped = status === 'done' && isLive(run) && answer.dataLoaded;
        return useAnsweredView(
          routing,
          { ...routing.props, ...routePropsAt(place, item), ...props },
          answer,
          isSkipped || answer.isOurs,
        );
      }

      function OnAnyRoute(ownProps: Props): ReactElement {
        const routing = useRouting();
        const { location } = routing.props;
        const props = { ...routing.props, ...ownProps };
        const dispatch = useDispatch();
        const answer = useAnswer(flag, location);
        const request = useVisit(routing, hasData(answer), (signal) => {
          // A failure is in the state, where the page reads it.
          openFlow({ dispatch, signal }, getFetchAction(props), false, {
            flag,
            url: addressOf(location),
          }).catch(() => {});
        });
        return useAnsweredView(routing, props, answer, !!request && answer.isOurs);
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
