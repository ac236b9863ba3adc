// What the `work` of a tab costs, as Chromium's DevTools count it.

/** Milliseconds of the main thread's CPU time in tasks, less layout, styles and the DevTools' own commands. */
export async function cpuTime({ devtools }, work) {
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  async function read() {
    const { metrics } = await devtools.send('Performance.getMetrics');
    const msOf = (kind) => 1000 * metrics.find(({ name }) => name === `${kind}Duration`).value;
    return msOf('Task') - msOf('Layout') - msOf('RecalcStyle') - msOf('DevToolsCommand');
  }
  const before = await read();
  await work();
  const spent = (await read()) - before;
  await devtools.send('Performance.disable');
  return spent;
}

const bytesOf = ({ selfSize, children }) => children.reduce((sum, child) => sum + bytesOf(child), selfSize);

/** Kilobytes allocated, with those that have been collected since. */
export async function allocation({ devtools }, work) {
  await devtools.send('HeapProfiler.startSampling', {
    samplingInterval: 2048,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  await work();
  const { profile } = await devtools.send('HeapProfiler.stopSampling');
  return bytesOf(profile.head) / 1000;
}
