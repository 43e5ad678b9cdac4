/** The fields of a schema at every depth, as `items[].sku?:string`. One that a union's branch lacks is optional. */
function fieldsOf(schema, named, prefix = '') {
  const branchesOf = (one) => {
    if (one.$ref) return branchesOf(named[one.$ref.split('/').at(-1)]);
    return (one.anyOf ?? one.oneOf)?.flatMap(branchesOf) ?? [one];
  };
  const branches = branchesOf(schema);
  const objects = branches.filter(({ properties }) => properties);
  const names = new Set(objects.flatMap(({ properties }) => Object.keys(properties)));
  return [
    ...branches.flatMap(({ items }) => (items ? fieldsOf(items, named, `${prefix.slice(0, -1)}[].`) : [])),
    ...[...names].flatMap((name) => {
      const field = { anyOf: objects.flatMap(({ properties }) => properties[name] ?? []) };
      const mark = objects.every(({ required }) => required?.includes(name)) ? '' : '?';
      const types = [...new Set(branchesOf(field).flatMap(({ type }) => type ?? []))].sort().join('|');
      return [`${prefix}${name}${mark}:${types}`, ...fieldsOf(field, named, `${prefix}${name}.`)];
    }),
  ];
}

/** An OpenAPI document cut down to what a client depends on: each operation's request, and its reply by status. */
export function outlineOf({ paths, components }) {
  const fieldsIn = (part) => fieldsOf(part?.content?.['application/json']?.schema ?? {}, components.schemas);
  const outline = ({ parameters, requestBody, responses }) => ({
    request: [
      ...parameters
        .filter((parameter) => parameter.name)
        .map(({ name, in: place, required }) => `${place}/${name}${required ? '' : '?'}:`),
      ...fieldsIn(requestBody),
    ].join(' '),
    ...Object.fromEntries(
      Object.entries(responses)
        .filter(([status]) => status < 300)
        .map(([status, response]) => [status, fieldsIn(response).join(' ')]),
    ),
  });
  return {
    ...Object.fromEntries(
      Object.entries(paths).flatMap(([path, methods]) =>
        Object.entries(methods).map(([method, operation]) => [`${method} ${path}`, outline(operation)]),
      ),
    ),
    error: { request: '', any: fieldsOf(components.schemas.Error, components.schemas).join(' ') },
  };
}
