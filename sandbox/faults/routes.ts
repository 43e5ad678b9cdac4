import { Router } from 'express';
import { queryText, staffBody } from '../http.ts';
import { faultRequest, type FaultBoard } from './board.ts';

export function faultRoutes(board: FaultBoard): Router {
  return Router()
    .post('/sandbox/faults', (request, response) => {
      response.json({ id: board.add(staffBody(request, faultRequest)).id });
    })
    .get('/sandbox/faults', (_request, response) => {
      response.json(board.list());
    })
    .delete('/sandbox/faults', (request, response) => {
      const requestId = queryText(request, 'requestId');
      board.clear((fault) => requestId === undefined || fault.requestId === requestId);
      response.json({});
    })
    .delete('/sandbox/faults/:id', (request, response) => {
      board.clear(({ id }) => String(id) === request.params.id);
      response.json({});
    })
    .get('/sandbox/calls', (request, response) => {
      response.json(board.calls(queryText(request, 'requestId')));
    });
}
