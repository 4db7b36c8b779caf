/** The entry of a worker thread. It gets the graph and the settings once, and then runs these tasks. */
export { inspect, runSlice } from './chain-tasks.js';
export { breed } from './sequential-tasks.js';
export { runJob } from './compact-tasks.js';
export { scorePlans } from '../runs/rescore-tasks.js';
export { compareChain, hashChain, identifyRun } from '../runs/verify-tasks.js';
