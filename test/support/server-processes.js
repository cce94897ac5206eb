import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { cleanEnvironment } from './cli.js';

/** Loading the server and its engines costs more than most test files, so a process serves one file after another. */
const idle = [];

function forkServer(env) {
  const program = fileURLToPath(new URL('server-process.js', import.meta.url));
  const child = fork(program, { env: cleanEnvironment(env), execArgv: ['--min-semi-space-size=32'] });
  const exited = once(child, 'exit');
  const answers = [];
  child.on('message', (answer) => answers[answer.id](answer));
  return {
    child,
    exited,
    async call(command, argument) {
      const answered = new Promise((resolve) => child.send({ id: answers.push(resolve) - 1, command, argument }));
      const { result, error } = await Promise.race([answered, exited.then(() => ({ error: 'The server died.' }))]);
      if (error) throw new Error(error);
      return result;
    },
  };
}

function keepAlive({ child }, isNeeded) {
  for (const handle of [child, child.channel]) handle[isNeeded ? 'ref' : 'unref']();
}

/** A process for one server at a time. It ends with the process that forked it, or when its server fails to stop. */
export function takeServerProcess(env) {
  // Engines keep the environment that they were started in.
  const isShared = !Object.keys(env).some((name) => /^(NODE_|PG|TZ$|WINDLASS_TENSORFLOW)/.test(name));
  const next = isShared ? idle.pop() : undefined;
  const server = next?.child.connected ? next : forkServer(isShared ? {} : env);
  const { child, exited, call } = server;
  let stopped;
  keepAlive(server, true);
  async function stop() {
    const isTidy = await call('stop').then(
      () => true,
      () => false,
    );
    if (isTidy && isShared) {
      keepAlive(server, false);
      idle.push(server);
    } else {
      if (child.connected) child.disconnect();
      await exited;
    }
  }
  return {
    call,
    kill: () => child.kill('SIGKILL') && exited,
    stop: () => (stopped ??= child.connected ? stop() : exited),
  };
}
