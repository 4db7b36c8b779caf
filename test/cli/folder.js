import { readFileSync, writeFileSync } from 'node:fs';
import { vi } from 'vitest';
import { runProgram } from '../../src/cli/program.ts';
import { scratch } from '../support/scratch.js';
import { writeState } from './state.js';

/** A scratch folder with state.json. `run` runs a command line there, in this process. */
export function folder() {
  const at = scratch();
  const graph = writeState(at(''));
  async function run(commandLine) {
    const printed = { stdout: '', stderr: '' };
    const spies = [
      vi.spyOn(console, 'log').mockImplementation((text = '') => (printed.stdout += `${text}\n`)),
      vi.spyOn(console, 'error').mockImplementation((text) => (printed.stderr += `${text}\n`)),
      vi.spyOn(process.stdout, 'write').mockImplementation((text) => (printed.stdout += text)),
    ];
    try {
      return { code: await runProgram(commandLine.split(' '), at('')), ...printed };
    } finally {
      for (const spy of spies) spy.mockRestore();
    }
  }
  const read = (file) => readFileSync(at(file), 'utf8');
  const write = (file, value) => writeFileSync(at(file), JSON.stringify(value));
  return { at, graph, run, read, write };
}
