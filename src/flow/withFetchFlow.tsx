import React from 'react';
import type { ComponentType, ReactElement } from 'react';
import { checkComponent, finishWrapper, nameOf } from '../react/hoc';
import type { Hoc, NoProps } from '../react/hoc';
import { describeError } from '../state/loadError';
import { addressOf } from '../url/location';
import { checkFlowOptions } from './flowPage';
import type { FlowPageOptions, FlowPageProps, FlowRouteProps } from './flowPage';
import { useView } from './useView';
import { useVisit } from './useVisit';
import type { UseRouting } from './useVisit';

interface FetchFlowPageOptions<Flag extends string, Data, Props> extends FlowPageOptions<Flag> {
  onRequest: (props: Props & FlowRouteProps, options: { signal: AbortSignal }) => Data;
}

/** The prop named by `flag` is `undefined` after a failure. */
export type FetchFlowHoc = <const Flag extends string = '', Data = unknown, Props = NoProps>(
  options: FetchFlowPageOptions<Flag, Data, Props>,
) => Hoc<FlowPageProps & Record<Flag, Awaited<Data>>>;

type Props = Record<string, unknown>;

interface Fetched {
  url: string;
  data?: unknown;
  failure?: { error: unknown };
}

export function bindFetchFlow(useRouting: UseRouting): FetchFlowHoc {
  return ((options: FetchFlowPageOptions<string, unknown, Props>) => {
    const { component, flag = '', onRequest } = options;
    if (process.env.NODE_ENV !== 'production') {
      checkFlowOptions('withFetchFlow', options, 'onRequest');
    }

    return (Page: ComponentType<Props>) => {
      if (process.env.NODE_ENV !== 'production') checkComponent(Page, 'withFetchFlow');
      /** The last value, for Back. It hangs off the router's history, since there is no store. */
      const lastByApp = new WeakMap<object, Fetched>();

      function WithFetchFlow(ownProps: Props): ReactElement {
        const routing = useRouting();
        const props = { ...routing.props, ...ownProps };
        const url = addressOf(routing.props.location);
        const [fetched, setFetched] = React.useState<Fetched | null>();
        const last = lastByApp.get(routing.app);

        const request = useVisit(routing, last?.url === url, (signal) => {
          setFetched(null);
          void new Promise((resolve) => resolve(onRequest(props, { signal })))
            .then(
              (data): Fetched => ({ url, data }),
              (cause: unknown): Fetched => ({ url, failure: { error: describeError(cause) } }),
            )
            .then((next) => {
              if (signal.aborted) return;
              if (!next.failure) lastByApp.set(routing.app, next);
              setFetched(next);
            });
        });

        const shown = request === 'skipped' ? last : request && fetched;
        const page = shown && shown.url === url && (
          <Page
            {...props}
            {...{ [flag]: shown.data }}
            isLoading={false}
            dataLoaded={!shown.failure}
            error={shown.failure?.error ?? null}
          />
        );
        return useView(page, component, routing);
      }
      return finishWrapper(WithFetchFlow, Page, `withFetchFlow(${nameOf(Page)})`, []);
    };
  }) as FetchFlowHoc;
}
