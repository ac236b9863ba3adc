import { createRecords } from '../app/workload.js';

export const fetchRecords = async (key, id = 0) => createRecords(key, Number(id), 20);
