import { type ChildProcess, spawn } from "node:child_process";
import { type Tool, toolBin } from "../build/tools.ts";

export interface RunOptions {
  cwd?: string;
  input?: string | Uint8Array;
  /** Added to the environment. */
  env?: Record<string, string | undefined>;
  /** Makes file modes bind even if the tests run as root. */
  unprivileged?: boolean;
  /** Arguments for `ulimit`, such as "-n 64". */
  ulimit?: string;
}

interface Ended {
  status: number | null;
  signal: NodeJS.Signals | null;
  stdout: string;
  stderr: string;
  stdoutBytes: Buffer;
}

const WITHOUT_OVERRIDE = ["setpriv", "--bounding-set=-dac_override,-dac_read_search", "--inh-caps=-all", "--"];

/** Starts any command, for a test that signals it. */
export function start(command: string[], options: RunOptions = {}): { child: ChildProcess; ended: Promise<Ended> } {
  const [file = "", ...args] = [
    ...(options.unprivileged && process.getuid?.() === 0 ? WITHOUT_OVERRIDE : []),
    ...(options.ulimit ? ["bash", "-c", `ulimit ${options.ulimit} && exec "$@"`, "bash"] : []),
    ...command,
  ];
  const unset = { FORCE_COLOR: undefined, NO_COLOR: undefined, NODE_EXTRA_CA_CERTS: undefined };
  const child = spawn(file, args, { cwd: options.cwd, env: { ...process.env, ...unset, ...options.env } });
  const out: Buffer[] = [];
  const err: Buffer[] = [];
  child.stdout.on("data", (chunk) => out.push(chunk));
  child.stderr.on("data", (chunk) => err.push(chunk));
  // A command need not read its input.
  child.stdin.on("error", () => {}).end(options.input);
  const ended = new Promise<Ended>((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => {
      const stdoutBytes = Buffer.concat(out);
      resolve({ status, signal, stdout: stdoutBytes.toString(), stderr: Buffer.concat(err).toString(), stdoutBytes });
    });
  });
  return { child, ended };
}

export function run(command: string[], options?: RunOptions): Promise<Ended> {
  return start(command, options).ended;
}

/** The command line of a built tool. */
export function toolCommand(tool: Tool, args: string[] = []): string[] {
  return [process.execPath, toolBin(tool), ...args];
}

export function runTool(tool: Tool, args: string[], options?: RunOptions): Promise<Ended> {
  return run(toolCommand(tool, args), options);
}
