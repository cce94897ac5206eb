// A thread of its own, because an engine can hold the main thread for minutes after its parent was killed.
import { workerData } from 'node:worker_threads';

setInterval(() => {
  if (process.ppid !== workerData) process.kill(process.pid, 'SIGKILL');
}, 500);
