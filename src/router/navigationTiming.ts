/** How this document was loaded, as far as the browser tells. */
export function navigationTiming(): Partial<PerformanceNavigationTiming> | undefined {
  const timeline: Partial<Performance> = performance;
  return timeline.getEntriesByType?.('navigation')[0];
}
