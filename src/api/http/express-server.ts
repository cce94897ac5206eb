import { createServer, IncomingMessage, ServerResponse, type Server } from 'node:http';
import type { Express } from 'express';

/** Longer than a proxy's usual minute, so that the proxy is the one to close an idle connection. */
const KEEP_ALIVE_MS = 65_000;

export function createExpressServer(app: Express): Server {
  /**
   * Node hands every request that offers an upgrade to the WebSocket server, which refuses the others. Java's HTTP
   * client and `curl --http2` offer HTTP/2 that way, and must get an ordinary answer.
   */
  class Request extends IncomingMessage {
    get upgrade(): boolean {
      return this.method === 'CONNECT' || this.headers.upgrade?.toLowerCase() === 'websocket';
    }

    set upgrade(_offered: boolean) {}
  }
  class Response extends ServerResponse {}

  // Express gives each request and response its own prototypes. Unless they have them from birth, V8 can optimise no
  // code that touches them.
  app.request = Object.setPrototypeOf(Request.prototype, app.request) as Express['request'];
  app.response = Object.setPrototypeOf(Response.prototype, app.response) as Express['response'];
  const classes = { IncomingMessage: Request, ServerResponse: Response as typeof ServerResponse };
  return createServer({ keepAliveTimeout: KEEP_ALIVE_MS, ...classes }, app);
}
