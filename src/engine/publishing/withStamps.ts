import { stampArrival } from '../cache';
import type { Publisher } from '../run';

/** Adds the time of arrival to each value, for a store that outlives one page. */
export const withStamps = (publisher: Publisher): Publisher => ({
  ...publisher,
  finish(task, result, since) {
    if (task.entry && result.status === 'done') stampArrival(task.run.engine, task.id);
    publisher.finish(task, result, since);
  },
});
