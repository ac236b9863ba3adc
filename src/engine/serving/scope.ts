// What a request adds to the app's settings, for its page's loaders and for those of its components.
import { describeServerError } from '../../state/loadError';
import type { Scope } from '../run';
import { leaveHandover } from '../store';
import type { Engine } from '../store';
import { createResponseDraft, warnOfLateWrites } from './responseDraft';

const SERVER_TIMEOUT = 30_000;

export const serverDefaultsOf = ({ timeout, serializeError }: Scope): Scope => ({
  timeout: timeout ?? SERVER_TIMEOUT,
  serializeError: serializeError || describeServerError,
});

/** For a store that `loadOnServer` has not used. No response will have its headers. */
function beginWithoutRequest(engine: Engine): Scope {
  const { headers, accept } = createResponseDraft();
  const scope: Scope = { responseHeaders: headers, accept };
  if (process.env.NODE_ENV !== 'production') warnOfLateWrites(headers);
  leaveHandover(engine, { scope });
  return scope;
}

/** A host's `settings`, with the request that its store was loaded for. */
export function serverScopeOf(engine: Engine, settings: Scope): Scope {
  const { request, responseHeaders, intercept, accept }: Scope =
    engine.handover?.scope ?? beginWithoutRequest(engine);
  return { ...settings, ...serverDefaultsOf(settings), request, responseHeaders, intercept, accept };
}
