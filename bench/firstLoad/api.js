import { createRecords } from '../app/workload.js';

export async function fetchRecords(key, id = 0) {
  if (typeof window !== 'undefined') window.hasLoadedAgain = true;
  return createRecords(key, Number(id), 20);
}
