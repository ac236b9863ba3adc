import { useState } from 'react';

/** Runs a write, and keeps its failure for the page to show. */
export function useAttempt() {
  const [failure, setFailure] = useState<string>();
  async function attempt(write: () => Promise<unknown>) {
    setFailure(undefined);
    try {
      await write();
    } catch (error) {
      setFailure((error as Error).message);
    }
  }
  return { attempt, failure };
}
