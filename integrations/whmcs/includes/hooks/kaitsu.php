<?php

// Tells Kaitsu of changes to invoices, clients and services.

namespace Kaitsu;

defined('WHMCS') or exit;

require_once __DIR__ . '/../../modules/servers/kaitsu/Events.php';

const EVENT_BY_SERVICE_STATUS = [
    'Active' => 'ServiceActivated',
    'Suspended' => 'ServiceSuspended',
    'Terminated' => 'ServiceTerminated',
    'Cancelled' => 'ServiceTerminated',
];

/** An invoice hook does not name the client. */
function invoiceChanged(string $event, int $invoiceId): void
{
    $invoice = localAPI('GetInvoice', ['invoiceid' => $invoiceId]);
    if (empty($invoice['userid'])) {
        Events::logUnsent("$event for invoice $invoiceId", $invoice['message'] ?? 'it has no client');
        return;
    }
    Events::aboutClient($event, (int) $invoice['userid'], ['invoiceId' => $invoiceId]);
}

/** Staff can set a status by hand, which runs no module. */
function serviceEdited(array $vars): void
{
    $reply = localAPI('GetClientsProducts', ['serviceid' => $vars['serviceid']]);
    $event = EVENT_BY_SERVICE_STATUS[$reply['products']['product'][0]['status'] ?? ''] ?? null;
    if ($event !== null) {
        Events::aboutService($event, $vars);
    }
}

add_hook('InvoiceCreated', 1, fn ($vars) => invoiceChanged('InvoiceCreated', (int) $vars['invoiceid']));
add_hook('InvoicePaid', 1, fn ($vars) => invoiceChanged('InvoicePaid', (int) $vars['invoiceid']));
add_hook('ClientEdit', 1, fn ($vars) => Events::aboutClient('ClientEdited', (int) $vars['userid']));
add_hook('ServiceEdit', 1, fn ($vars) => serviceEdited($vars));

// These cover products that use another module than Kaitsu's.
add_hook('AfterModuleCreate', 1, fn ($vars) => Events::aboutService('ServiceActivated', $vars['params']));
add_hook('AfterModuleSuspend', 1, fn ($vars) => Events::aboutService('ServiceSuspended', $vars['params']));
add_hook('AfterModuleUnsuspend', 1, fn ($vars) => Events::aboutService('ServiceUnsuspended', $vars['params']));
add_hook('AfterModuleTerminate', 1, fn ($vars) => Events::aboutService('ServiceTerminated', $vars['params']));
