// `npm start`. npm passes a SIGTERM only to the shell in between, which dies of it and tells nobody.
const shellPid = process.ppid;
const watch = setInterval(() => {
  if (process.ppid === shellPid) return;
  clearInterval(watch);
  process.kill(process.pid, 'SIGTERM');
}, 100).unref();

await import('../dist/cli/main.js');
