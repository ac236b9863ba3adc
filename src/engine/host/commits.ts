// What React has committed of a host, as its effects tell. Readers that throw have no effects of their own.
import { privateState } from '../store';
import type { Host } from './host';

interface Commits {
  /** Present while the host is mounted. It gives the host `count` as a deferred value. */
  setCheckpoint?: (count: number) => void;
  asked: number;
  passed: number;
  urgentRender?: object;
  waiters: Set<() => void>;
}

const commitsOf = /* @__PURE__ */ privateState<Host, Commits>(() => ({
  asked: 0,
  passed: 0,
  waiters: new Set(),
}));

/** For an effect. `setCheckpoint` must lead to a call of `noteCommit` with its count. */
export function watchCommits(host: Host, setCheckpoint: (count: number) => void): () => void {
  const commits = commitsOf(host);
  commits.setCheckpoint = setCheckpoint;
  commits.passed = commits.asked;
  return () => {
    if (commits.setCheckpoint === setCheckpoint) commits.setCheckpoint = undefined;
    commits.waiters.forEach((check) => check());
  };
}

export function noteCommit(host: Host, urgentRender: object, checkpoint: number): void {
  const commits = commitsOf(host);
  commits.urgentRender = urgentRender;
  commits.passed = Math.max(commits.passed, checkpoint);
  commits.waiters.forEach((check) => check());
}

/**
 * Asks for an update that changes nothing. Any update makes React try its suspended transitions again, and this one
 * is deferred, so it commits after those have committed or suspended.
 */
export function askForCheckpoint(host: Host): void {
  const commits = commitsOf(host);
  commits.setCheckpoint?.(++commits.asked);
}

/** Whether the host has been told to render urgently, and has yet to commit that. */
export function isRenderingUrgently(host: Host): boolean {
  const { setCheckpoint: isMounted, urgentRender } = commitsOf(host);
  return !!isMounted && urgentRender !== host.urgentRender;
}

/** Whether a checkpoint has yet to be committed. */
export function isBeforeCheckpoint(host: Host): boolean {
  const { setCheckpoint: isMounted, passed, asked } = commitsOf(host);
  return !!isMounted && passed < asked;
}

/** Resolves once React has committed every checkpoint and urgent render, or the host has unmounted. */
export function whenCommitted(host: Host): Promise<void> {
  const { waiters } = commitsOf(host);
  return new Promise((resolve) => {
    const check = (): void => {
      if (isBeforeCheckpoint(host) || isRenderingUrgently(host)) return;
      waiters.delete(check);
      resolve();
    };
    waiters.add(check);
    check();
  });
}
