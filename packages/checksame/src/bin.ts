#!/usr/bin/env node
import { runProgram } from "@tools/core/cli/run";
import { program } from "./command.ts";

// All output is written by then, and exiting spares Node the freeing of its heap.
void runProgram(program).then(() => process.exit());
