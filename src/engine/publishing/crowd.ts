// Every action makes every reader look, so a thousand answers in a thousand actions would take a million looks.
import { countLoads } from '../loads';
import { atEndOfTick, countQueued, privateState } from '../store';
import type { Engine } from '../store';

/** With more loads than this in flight, their answers are stored once a frame. */
const CROWD = 50;
const FRAME = 16;

interface Gathering {
  answers: (() => void)[];
  timer?: ReturnType<typeof setTimeout>;
}

const gatheringOf = /* @__PURE__ */ privateState<Engine, Gathering>(() => ({ answers: [] }));

/** Stores an answer at the end of the tick, or with those of the next frame while many more are to come. */
export function deferInCrowd(engine: Engine, storeAnswer: () => void): void {
  const gathering = gatheringOf(engine);
  const release = (): void => {
    clearTimeout(gathering.timer);
    gathering.timer = undefined;
    for (const answer of gathering.answers.splice(0)) atEndOfTick(engine, answer);
  };
  const isCrowded = countLoads(engine) - gathering.answers.length - (countQueued(engine) ?? 0) > CROWD;
  // The first answer of a frame is not held back.
  if (gathering.timer) gathering.answers.push(storeAnswer);
  else atEndOfTick(engine, storeAnswer);
  if (isCrowded) gathering.timer ??= setTimeout(release, FRAME);
  else release();
}
