<?php

// As much of WHMCS as the hook file and the module touch, with the sandbox as its database.
// It plays one request, given as JSON, and prints a line for each module result and log entry.

const WHMCS = true;

$request = json_decode($argv[1], true);
$hooks = [];

function add_hook(string $point, int $priority, callable $handler): void
{
    $GLOBALS['hooks'][$point][] = $handler;
}

function logActivity(string $message): void
{
    echo "$message\n";
}

function localAPI(string $action, array $values): array
{
    $api = $GLOBALS['request']['api'];
    $form = http_build_query($values + $api['credentials'] + ['action' => $action, 'responsetype' => 'json']);
    return fetchJson('POST', $api['url'], 'application/x-www-form-urlencoded', $form);
}

function fetchJson(string $method, string $url, string $type, string $content): array
{
    $http = ['method' => $method, 'header' => "Content-Type: $type", 'content' => $content];
    return json_decode(file_get_contents($url, false, stream_context_create(['http' => $http])), true);
}

require $request['root'] . '/includes/hooks/kaitsu.php';
require $request['root'] . '/modules/servers/kaitsu/kaitsu.php';

foreach ($request['steps'] as $step) {
    if (isset($step['module'])) {
        echo "kaitsu_{$step['module']}"($step['params']), "\n";
    } elseif (isset($step['save'])) {
        fetchJson('PATCH', $step['save'], 'application/json', json_encode($step['changes']));
    } else {
        foreach ($hooks[$step['hook']] as $handler) {
            $handler($step['vars']);
        }
    }
}
