// Every test fails on a warning or an error that it did not ask for with `takeLogs()`.
import { format } from 'node:util';

const shared = globalThis as { unreadLogs?: string[] };
const logs = (shared.unreadLogs ??= []);

for (const level of ['warn', 'error'] as const) {
  console[level] = (...parts) => {
    const text = format(...parts);
    // Redux Toolkit's checks also report how long they took, which says only that the machine is busy.
    if (!/^\w+InvariantMiddleware took \d+ms/.test(text)) logs.push(text);
  };
}

afterEach(() => {
  expect(logs.splice(0)).toEqual([]);
});
