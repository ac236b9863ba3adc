// Every test fails on a warning or an error that it did not ask for with `takeLogs()`.
import { format } from 'node:util';

const shared = globalThis as { unreadLogs?: string[] };
const logs = (shared.unreadLogs ??= []);

for (const level of ['warn', 'error'] as const) {
  console[level] = (...parts) => void logs.push(format(...parts));
}

afterEach(() => {
  expect(logs.splice(0)).toEqual([]);
});
