/** Links into Temporal Web UI, which is served at `url`. */
export function webUiLinks(url: string, namespace: string) {
  const workflows = `${url}/namespaces/${encodeURIComponent(namespace)}/workflows`;
  return {
    toRun: (workflowId: string): string => `${workflows}/${encodeURIComponent(workflowId)}`,
    toList: (filter: string): string => `${workflows}?query=${encodeURIComponent(filter)}`,
  };
}

export type WebUiLinks = ReturnType<typeof webUiLinks>;
