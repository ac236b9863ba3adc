import { parseArgs } from 'node:util';
import { DEFAULTS } from './app/workload.js';
import { CONTENDERS } from './contenders/list.js';

export const PARTS = [
  'handler',
  'server',
  'wall',
  'scaling',
  'urls',
  'firstLoad',
  'browser',
  'cards',
  'stale',
  'throttled',
  'loaders',
  'owned',
  'writes',
  'unanswered',
  'entities',
  'sizes',
];
const PROFILED = ['server', 'handler', 'browser', 'owned'];
const CHOICES = {
  shape: { nested: 'nested', flat: 'flat' },
  post: { accepted: 'accepted', refused: 'refused' },
};

export const USAGE = `Usage: npm run bench -- [part ...] [option ...]

Parts: ${PARTS.join(', ')}. With none, all run.

  --quick           few samples and a short warm-up
  --only a,b        these contenders: ${CONTENDERS.map(({ id }) => id).join(', ')}
  --write           then rewrite docs/performance.md and its chart, from each part's last full run
  --profile         profile ahead, or those of --only, in one part: server (the default), handler, browser or owned
  --set name=value  change the workload of --profile: ${Object.keys(DEFAULTS).join(', ')}`;

function checkNames(kind, names, known) {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no ${kind} named "${unknown}".`);
}

function parseSetting(setting) {
  const [name, text] = setting.split('=');
  checkNames('setting', [name], Object.keys(DEFAULTS));
  const isFlag = typeof DEFAULTS[name] === 'boolean';
  const choices = isFlag ? { true: true, false: false } : CHOICES[name];
  const value = choices ? choices[text] : /^\d+$/.test(text) ? Number(text) : undefined;
  if (value === undefined)
    throw new Error(`${name} takes ${choices ? Object.keys(choices).join(' or ') : 'a whole number'}.`);
  return [name, value];
}

export function parseOptions(args) {
  const flag = { type: 'boolean' };
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      help: flag,
      quick: flag,
      write: flag,
      profile: flag,
      only: { type: 'string' },
      set: { type: 'string', multiple: true },
    },
  });
  const ids = CONTENDERS.map(({ id }) => id);
  const only = values.only?.split(',') ?? (values.profile ? ['ahead'] : ids);
  checkNames('part', positionals, PARTS);
  checkNames('contender', only, ids);
  if (values.write && (values.quick || values.only || values.profile))
    throw new Error('--write records full runs, so it takes no other option.');
  if (values.profile && (positionals.length > 1 || !PROFILED.includes(positionals[0] ?? 'server'))) {
    throw new Error(`--profile takes one of these parts: ${PROFILED.join(', ')}.`);
  }
  if (values.set && !values.profile) throw new Error('--set goes with --profile.');
  return {
    ...values,
    parts: positionals.length ? positionals : values.profile ? ['server'] : PARTS,
    contenders: CONTENDERS.filter(({ id }) => only.includes(id)),
    workload: Object.fromEntries((values.set ?? []).map(parseSetting)),
  };
}
