import { fork } from 'node:child_process';
import { bundle } from './bundle.js';

function startProcess(file, cases) {
  // With no helper threads, compiling keeps pace with the requests however busy the machine is. A process idles
  // while the others warm up, and V8 would use that time to collect what it has just optimized.
  const child = fork(file, [JSON.stringify(cases.map(({ workload }) => workload))], {
    env: { ...process.env, NODE_ENV: 'production' },
    execArgv: ['--single-threaded', '--no-memory-reducer'],
  });
  let pending;
  let failure;
  const fail = () => {
    failure = new Error(`The server of ${cases[0].contender.name} has stopped.`);
    pending?.reject(failure);
  };
  child.on('message', (answer) => pending.resolve(answer));
  child.on('exit', fail).on('error', fail);
  const send = (message) =>
    new Promise((resolve, reject) => {
      pending = { resolve, reject };
      if (failure) reject(failure);
      else child.send(message);
    });
  return {
    servers: cases.map((each, app) => ({
      each,
      isMinor: each.isMinor,
      isClose: each.isClose,
      ask: (command, ms) => send({ app, command, ms }),
    })),
    stop: () => child.kill(),
  };
}

/** The first workload warms the code, which sees the others before it is optimized and again after. */
async function warmUp({ servers }, most) {
  const [first, ...others] = servers;
  const ms = servers.every(({ isMinor }) => isMinor) ? most / 2 : most;
  for (const server of [...others, first, ...others])
    await server.ask('warmUp', server === first ? ms : ms / 50);
}

/**
 * Starts a process per contender, warms each for at most `warmUpMs` of CPU time, or half that if it is minor, and calls
 * `measure` with a server for each of `cases`. A server's `ask(command, ms)` runs a command of serverDriver.js.
 * A case's `side` may be `handler`, and one that `isAlone` gets a process of its own.
 */
export async function withServers(cases, warmUpMs, measure) {
  const groups = new Map();
  for (const each of cases) {
    const key = each.contender.hasOneTable || each.isAlone ? each : each.contender;
    groups.set(key, [...(groups.get(key) ?? []), each]);
  }
  const processes = [];
  try {
    for (const group of groups.values()) {
      processes.push(startProcess(await bundle(group[0].contender, group[0].side ?? 'server'), group));
    }
    if (warmUpMs) await Promise.all(processes.map((started) => warmUp(started, warmUpMs)));
    const servers = processes.flatMap((started) => started.servers);
    return await measure(cases.map((wanted) => servers.find(({ each }) => each === wanted)));
  } finally {
    for (const { stop } of processes) stop();
  }
}
