// What the panel knows of one store. It is kept outside React, so that it outlasts a layout that mounts again.
import { privateState } from '../engine/store';
import type { Engine } from '../engine/store';
import { createFaults } from './faults';
import type { Faults } from './faults';
import { recordCharts } from './recordCharts';
import type { NumberedChart } from './recordCharts';
import { createWriteLog } from './writeLog';
import type { WriteLog } from './writeLog';

const MAX_CHARTS = 10;

export interface Session {
  readonly engine: Engine;
  readonly faults: Faults;
  readonly log: WriteLog;
  charts(): NumberedChart[];
  /** Whether the panel has done something that may take the app's page, and so `<Devtools>`, off the screen. */
  hasMeddled(): boolean;
  noteMeddling(): void;
  /** Tells `listener` of each new chart and each step of a write, until the result is called. */
  subscribe(listener: () => void): () => void;
  /** Records, and applies the faults, until the result is called. */
  start(): () => void;
}

function createSession(engine: Engine): Session {
  const listeners = new Set<() => void>();
  const tell = (): void => listeners.forEach((listener) => listener());
  const faults = createFaults();
  const log = createWriteLog(engine);
  let charts: NumberedChart[] = [];
  let hasMeddled = false;
  return {
    engine,
    faults,
    log,
    charts: () => charts,
    hasMeddled: () => hasMeddled,
    noteMeddling() {
      hasMeddled = true;
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    start() {
      const stops = [
        faults.spoilLoads(engine),
        log.start(faults, tell),
        recordCharts(engine, MAX_CHARTS, (drawn) => {
          charts = drawn;
          tell();
        }),
      ];
      return () => {
        hasMeddled = false;
        for (const stop of stops) stop();
      };
    },
  };
}

export const sessionOf: (engine: Engine) => Session = /* @__PURE__ */ privateState(createSession);
