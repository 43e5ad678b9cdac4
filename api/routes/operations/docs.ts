import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { extname } from 'node:path';
import { z } from 'zod';
import { openApiDocument } from '../../openapi/document.ts';
import { route, type Route } from '../../route.ts';

const PAGE = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>Kaitsu API</title>
    <link rel="icon" href="/docs/favicon-32x32.png" />
    <link rel="stylesheet" href="/docs/swagger-ui.css" />
  </head>
  <body>
    <div id="docs"></div>
    <script src="/docs/swagger-ui-bundle.js"></script>
    <script src="/docs/start.js"></script>
  </body>
</html>
`;

/** A file, because the page's policy allows no inline script. */
const START = `SwaggerUIBundle({ url: '/openapi.json', dom_id: '#docs', deepLinking: true, validatorUrl: null });\n`;

const PAGE_POLICY =
  "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; base-uri 'none'; frame-ancestors 'none'";

const asset = z.enum(['start.js', 'swagger-ui-bundle.js', 'swagger-ui.css', 'favicon-32x32.png']);

const readAsset = async (file: z.output<typeof asset>): Promise<string | Buffer> =>
  file === 'start.js' ? START : readFile(createRequire(import.meta.url).resolve(`swagger-ui-dist/${file}`));

/** Describes `routes`, to programs and to people. */
export function docsRoutes(routes: Route[]): Route[] {
  let document: string | undefined;

  return [
    route({
      method: 'get',
      path: '/openapi.json',
      summary: 'The API as an OpenAPI document',
      access: 'public',
      handle({ response }) {
        response.type('json').send((document ??= JSON.stringify(openApiDocument(routes))));
        return Promise.resolve();
      },
    }),

    route({
      method: 'get',
      path: '/docs',
      summary: 'The API as a page',
      access: 'public',
      handle({ response }) {
        response.set('Content-Security-Policy', PAGE_POLICY).send(PAGE);
        return Promise.resolve();
      },
    }),

    route({
      method: 'get',
      path: '/docs/:file',
      summary: "One of that page's files",
      access: 'public',
      params: z.object({ file: asset }),
      async handle({ params: { file }, response }) {
        const content = await readAsset(file);
        response.type(extname(file)).set('Cache-Control', 'public, max-age=3600').send(content);
      },
    }),
  ];
}
