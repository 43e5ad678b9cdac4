import { CallerError, type Reply } from '../http.ts';

export class SalesforceError extends CallerError {
  constructor(
    readonly code: string,
    readonly detail: string,
    readonly fields: string[] = [],
    status = 400,
  ) {
    super(`${code}: ${detail}`, status);
  }

  get reply(): Reply {
    return {
      status: this.status,
      body: [{ message: this.detail, errorCode: this.code, fields: this.fields }],
    };
  }
}

export const notFound = (): SalesforceError =>
  new SalesforceError('NOT_FOUND', 'The requested resource does not exist', [], 404);

export const deleted = (status: number): SalesforceError =>
  new SalesforceError('ENTITY_IS_DELETED', 'entity is deleted', [], status);

export const malformedQuery = (detail: string): SalesforceError =>
  new SalesforceError('MALFORMED_QUERY', detail);

/** Returns Salesforce's refusal instead of throwing it. */
export function attempt<T>(work: () => T): T | SalesforceError {
  try {
    return work();
  } catch (error) {
    if (error instanceof SalesforceError) return error;
    throw error;
  }
}

export function replyOf(work: () => Reply): Reply {
  const result = attempt(work);
  return result instanceof SalesforceError ? result.reply : result;
}
