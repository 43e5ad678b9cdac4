import { randomBytes } from 'node:crypto';

export const CARD = '/api/verification/residence-card';

const FIRST_BYTES = { jpg: 'ffd8ffe0', png: '89504e470d0a1a0a', pdf: '255044462d' };

export const fileOf = (type = 'png', size = 600) =>
  Buffer.concat([Buffer.from(FIRST_BYTES[type], 'hex'), randomBytes(size)], size);

/** Posts a form as a browser does. Each part is a field's name and a file's bytes. */
export async function postForm({ api }, ...parts) {
  const form = new FormData();
  for (const [name, bytes] of parts)
    form.append(name, new Blob([bytes], { type: 'image/gif' }), '在留カード.gif');
  const encoded = new Response(form);
  const headers = { 'content-type': encoded.headers.get('content-type') };
  return api.post(CARD, new Uint8Array(await encoded.arrayBuffer()), headers);
}

export const upload = (person, file = fileOf()) => postForm(person, ['file', file]);

export const idRunOf = (stack, { sfAccountId }) => stack.run(`submit-id-${sfAccountId}`);

export const uploadsOf = (stack, { userId }) => stack.db.idUpload.findMany({ where: { userId } });

export const filesOf = async (stack, { sfAccountId }) =>
  (await stack.sandbox.state()).salesforce.ContentVersion.filter(
    ({ FirstPublishLocationId }) => FirstPublishLocationId === sfAccountId,
  );

export const commentsOf = async (stack, { caseId }) =>
  (await stack.sandbox.state()).salesforce.CaseComment.filter(({ ParentId }) => ParentId === caseId);

/** Gives the person an open support case. */
export const withCase = async (stack, person) =>
  Object.assign(person, {
    caseId: await stack.sandbox.create('Case', { AccountId: person.sfAccountId, Origin: 'Portal Website' }),
  });
