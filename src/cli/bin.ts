#!/usr/bin/env node
/** The package's `bin`. */
import { runProgram } from './program.js';

// Without a top-level await, since every entry is also built as CommonJS.
void runProgram(process.argv.slice(2), process.cwd()).then((code) => (process.exitCode = code));
