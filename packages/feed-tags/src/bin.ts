#!/usr/bin/env node
import { runProgram } from "@tools/core/cli/run";
import { program } from "./command.ts";

void runProgram(program);
