import { status } from '@grpc/grpc-js';
import { isGrpcServiceError, type Client } from '@temporalio/client';
import proto from '@temporalio/proto';
import { SEARCH_ATTRIBUTES } from '../workflows/messages.ts';

const KEYWORD = proto.temporal.api.enums.v1.IndexedValueType.INDEXED_VALUE_TYPE_KEYWORD;

/** Found by querying with each, since Temporal Cloud does not offer the operator service that lists them. */
export async function missingSearchAttributes(client: Client): Promise<string[]> {
  const { namespace } = client.options;
  const missing: string[] = [];
  for (const { name } of Object.values(SEARCH_ATTRIBUTES)) {
    await client.workflowService
      .countWorkflowExecutions({ namespace, query: `${name} = "probe"` })
      .catch((error: unknown) => {
        if (!isGrpcServiceError(error) || error.code !== status.INVALID_ARGUMENT) throw error;
        missing.push(name);
      });
  }
  return missing;
}

export async function addSearchAttributes(client: Client, names: string[]): Promise<void> {
  const searchAttributes = Object.fromEntries(names.map((name) => [name, KEYWORD]));
  await client.connection.operatorService.addSearchAttributes({
    namespace: client.options.namespace,
    searchAttributes,
  });
}
