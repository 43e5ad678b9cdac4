import { z } from 'zod';
import { Refusal } from '../../../domain/faults.ts';
import { postcode } from '../../../domain/input/address.ts';
import type { ApiDependencies } from '../../context.ts';
import { route, type Route } from '../../route.ts';
import { catalogLimiter } from './catalog-limit.ts';

const postalArea = z
  .object({
    postcode: z.string().describe('As 100-0001'),
    state: z.string(),
    city: z.string(),
    town: z.string().describe('Empty where the code is for the rest of the city, or for all of it'),
    stateRoma: z.string().optional(),
    cityRoma: z.string().optional(),
    townRoma: z.string().optional(),
  })
  .meta({ id: 'PostalArea' });

export function postcodeRoutes(dependencies: ApiDependencies): Route[] {
  const { findAreas } = dependencies;
  const limit = catalogLimiter(dependencies);
  return [
    route({
      method: 'get',
      path: '/api/address/lookup/zip/:zip',
      summary: 'The areas that have a postcode: none, one or several. 404 without POSTCODE_FILE',
      access: 'public',
      isSelfContained: true,
      params: z.object({ zip: postcode }),
      reply: z.object({ addresses: z.array(postalArea) }),
      errors: ['RATE_LIMITED'],
      async handle({ params, request, response }) {
        if (!findAreas) throw new Refusal('NOT_FOUND');
        await limit(request);
        response.setHeader('Cache-Control', 'public, max-age=3600');
        const reply = { addresses: findAreas(params.zip) };
        // Sent as the public catalog is, past Express's slower `json`.
        response.setHeader('Content-Type', 'application/json; charset=utf-8');
        response.end(Buffer.from(JSON.stringify(reply)));
        return reply;
      },
    }),
  ];
}
