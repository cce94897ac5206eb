import { extname } from 'node:path';
import express, { Router, type RequestHandler } from 'express';
import helmet from 'helmet';
import { packagePath } from '../../core/package.js';

/** Nothing loads from another origin and no inline script runs. Charts and editors set inline styles. */
export const securityHeaders: RequestHandler = helmet({
  contentSecurityPolicy: {
    useDefaults: false,
    directives: {
      defaultSrc: ["'self'"],
      styleSrc: ["'self'", "'unsafe-inline'"],
      imgSrc: ["'self'", 'data:', 'blob:'],
      fontSrc: ["'self'", 'data:'],
      objectSrc: ["'none'"],
      baseUri: ["'none'"],
      formAction: ["'self'"],
      frameAncestors: ["'none'"],
    },
  },
  // Whether a host is HTTPS only is for the proxy in front to say.
  strictTransportSecurity: false,
});

/** Someone who opens the API's address in a browser is looking for GraphiQL. */
export const sendBrowsersToGraphiql: RequestHandler = (request, response, next) => {
  if (request.query.query === undefined && request.accepts(['json', 'html']) === 'html')
    response.redirect('/graphiql/');
  else next();
};

export function pageRoutes(): Router {
  const root = packagePath('dist', 'console');
  return Router()
    .use('/graphiql', express.static(packagePath('dist', 'graphiql')))
    .use(express.static(root, { redirect: false }))
    .get('/{*view}', (request, response, next) => {
      // A key in a view's address may hold a dot, so a browser's request for a page counts too.
      const isView = extname(request.path) === '' || request.accepts(['json', 'html']) === 'html';
      if (isView) response.sendFile('index.html', { root }, (error) => error && !response.headersSent && next());
      else next();
    });
}
