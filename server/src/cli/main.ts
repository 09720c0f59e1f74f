#!/usr/bin/env node
/** The entry point of dist/cli.js, for the command and for the threads that `check` starts. */
import { isMainThread } from "node:worker_threads";
import { serveAsWorker } from "./check/threads";
import { runProgram } from "./program";

if (isMainThread) void runProgram(process.argv);
else serveAsWorker();
