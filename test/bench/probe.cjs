// Loaded into a measured process, to report its memory through files in the folder BENCH_PROBE.
/* global process, setInterval */
const fs = process.getBuiltinModule("node:fs");
const path = process.getBuiltinModule("node:path");
const file = (name) => path.join(process.env.BENCH_PROBE, name);

process.on("exit", () =>
  fs.writeFileSync(file("peak"), `${process.resourceUsage().maxRSS * 1024}`),
);

setInterval(() => {
  if (!fs.existsSync(file("wanted"))) return;
  globalThis.gc();
  fs.writeFileSync(file("heap"), `${process.memoryUsage().heapUsed}`);
  fs.rmSync(file("wanted"));
}, 100).unref();
