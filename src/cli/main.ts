/** The entry of `npm start`. */
import { start } from './commands/start.js';
import { runScript } from './script.js';

await runScript(start);
