// Preloaded into a tool, and so into its workers, to cause the fault that FAULT describes at an exact moment.
const fs = require("node:fs");
const threads = require("node:worker_threads");

const fault = JSON.parse(process.env.FAULT);
const real = { ...fs };

/** Calls `before` ahead of each call of an fs function. */
function intercept(name, before) {
  fs[name] = (...args) => {
    before(...args);
    return real[name](...args);
  };
}

/** Calls `before` ahead of each step that changes the disk, with the step's number. */
function onEachChange(before) {
  let step = 0;
  for (const name of ["writeFileSync", "rename", "renameSync", "unlinkSync"])
    intercept(name, (...args) => before(++step, name, args));
}

function onEachRead(before) {
  for (const name of ["openSync", "readFileSync", "open"]) intercept(name, (path) => before(String(path)));
}

function writeHalf(name, [fd, bytes]) {
  if (name === "writeFileSync") real.writeFileSync(fd, bytes.slice(0, bytes.length >> 1));
}

const faults = {
  count: () => onEachChange((step) => real.writeFileSync(fault.file, String(step))),

  signal: () =>
    onEachChange((step, name, args) => {
      if (step !== fault.step) return;
      if (fault.signal === "SIGKILL") writeHalf(name, args);
      process.kill(process.pid, fault.signal);
    }),

  fullDisk: () =>
    onEachChange((step, name, args) => {
      if (step < fault.step || name !== "writeFileSync") return;
      writeHalf(name, args);
      throw Object.assign(new Error("ENOSPC"), { code: "ENOSPC", syscall: "write" });
    }),

  // A terminal sends Ctrl-C to the whole process group, the script included.
  ctrlC: () => onEachChange((step) => step === fault.step && process.kill(0, "SIGINT")),

  // A virus scanner on Windows holds the first files open for a moment.
  inUse: () => {
    const codes = ["EPERM", "EBUSY", "EACCES"];
    const nextError = () => Object.assign(new Error(codes[0]), { code: codes.shift(), syscall: "rename" });
    intercept("renameSync", () => {
      if (codes.length > 0) throw nextError();
    });
    fs.rename = (from, to, done) => (codes.length > 0 ? setImmediate(done, nextError()) : real.rename(from, to, done));
  },

  vanish: () =>
    onEachRead((path) => {
      if (path.endsWith(fault.file) && real.existsSync(path)) real.unlinkSync(path);
    }),

  // The worker dies on its first file. The main thread waits for that, or it might do all the work alone.
  deadWorker() {
    const isInput = (path) => path.endsWith(fault.ending);
    if (!threads.isMainThread) {
      onEachRead((path) => {
        if (!isInput(path)) return;
        real.writeFileSync(fault.file, "");
        process.exit(9);
      });
      return;
    }
    let assigned = false;
    const { postMessage } = threads.Worker.prototype;
    threads.Worker.prototype.postMessage = function (message, ...rest) {
      assigned ||= message?.assignment !== undefined;
      postMessage.call(this, message, ...rest);
    };
    onEachRead((path) => {
      const pause = new Int32Array(new SharedArrayBuffer(4));
      while (assigned && isInput(path) && !real.existsSync(fault.file)) Atomics.wait(pause, 0, 0, 10);
    });
  },
};

faults[fault.kind]();
