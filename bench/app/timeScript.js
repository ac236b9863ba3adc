/** The milliseconds of `work` and of the microtasks that follow it, so the time holds no wait and no paint. */
export async function timeScript(work) {
  const start = performance.now();
  work();
  for (let turn = 0; turn < 50; turn++) await undefined;
  return performance.now() - start;
}
