import { Router, type Request } from 'express';
import { z } from 'zod';
import { staffBody } from '../../http.ts';
import type { Books } from '../books.ts';
import { billingRoutes } from './billing.ts';
import { clientRoutes } from './clients.ts';
import { serviceRoutes } from './services.ts';

export function whmcsStaffRoutes(books: Books): Router {
  const router = Router();
  for (const { method, path, run } of [...clientRoutes, ...serviceRoutes, ...billingRoutes]) {
    router[method](`/sandbox/whmcs/${path}`, (request: Request<{ id?: string }>, response) => {
      const body = staffBody(request, z.unknown());
      response.json({ id: books.store.transaction(() => run(books, body, request.params.id))?.id });
    });
  }
  return router;
}
