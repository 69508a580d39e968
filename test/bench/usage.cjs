// Loaded into each measured process, to hand back its use of time and memory on the fourth stream.
if (require('node:worker_threads').isMainThread)
  process.on('exit', () => require('node:fs').writeSync(3, JSON.stringify(process.resourceUsage())));
