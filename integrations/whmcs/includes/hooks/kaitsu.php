<?php

// Tells Kaitsu of changes to invoices, clients and services, and keeps its keys off invoices.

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

/** Kaitsu keeps a key in a service's Domain, which WHMCS copies to each of its invoice lines. */
function stripKeys(int $invoiceId): void
{
    $changes = [];
    foreach (localAPI('GetInvoice', ['invoiceid' => $invoiceId])['items']['item'] ?? [] as $item) {
        $text = preg_replace('/( - )?\b(order|line)-[\w-]+\.invalid\b/', '', $item['description'], -1, $count);
        if ($count > 0) {
            // WHMCS escapes what it is sent, and wants all three fields of a line.
            $changes['itemdescription'][$item['id']] = htmlspecialchars_decode(str_replace(' ()', '', $text), ENT_QUOTES);
            $changes['itemamount'][$item['id']] = $item['amount'];
            $changes['itemtaxed'][$item['id']] = (int) $item['taxed'];
        }
    }
    $reply = $changes ? localAPI('UpdateInvoice', ['invoiceid' => $invoiceId] + $changes) : [];
    if (($reply['result'] ?? '') === 'error') {
        logActivity("Kaitsu's key stays on invoice $invoiceId: {$reply['message']}");
    }
}

/** Staff can set a status by hand, which runs no module. */
function serviceEdited(array $vars): void
{
    $reply = localAPI('GetClientsProducts', ['serviceid' => $vars['serviceid']]);
    $status = $reply['products']['product'][0]['status'] ?? '';
    Events::aboutService(EVENT_BY_SERVICE_STATUS[$status] ?? 'ServiceEdited', $vars);
}

/** Both clients have changed: one has lost its records, and the other has gained them. */
function clientsMerged(array $vars): void
{
    Events::aboutClient('ClientMerged', (int) $vars['fromUserID']);
    Events::aboutClient('ClientMerged', (int) $vars['toUserID']);
}

/** This hook spells the client's id otherwise than the rest. */
function serviceDeleted(array $vars): void
{
    Events::aboutService('ServiceDeleted', $vars + ['userid' => $vars['clientId'] ?? 0]);
}

// Before the invoice is final and mailed, which InvoiceCreated is not.
add_hook('InvoiceCreation', 1, fn ($vars) => stripKeys((int) $vars['invoiceid']));

foreach (['InvoiceCreated', 'InvoicePaid', 'InvoiceCancelled', 'InvoiceRefunded'] as $kaitsuEvent) {
    add_hook($kaitsuEvent, 1, fn ($vars) => invoiceChanged($kaitsuEvent, (int) $vars['invoiceid']));
}
add_hook('ClientEdit', 1, fn ($vars) => Events::aboutClient('ClientEdited', (int) $vars['userid']));
add_hook('ClientClose', 1, fn ($vars) => Events::aboutClient('ClientClosed', (int) $vars['userid']));
add_hook('PreDeleteClient', 1, fn ($vars) => Events::aboutClient('ClientDeleted', (int) $vars['userid']));
add_hook('AfterClientMerge', 1, fn ($vars) => clientsMerged($vars));
add_hook('ServiceEdit', 1, fn ($vars) => serviceEdited($vars));
add_hook('ServiceDelete', 1, fn ($vars) => serviceDeleted($vars));

// These cover products that use another module than Kaitsu's.
add_hook('AfterModuleCreate', 1, fn ($vars) => Events::aboutService('ServiceActivated', $vars['params']));
add_hook('AfterModuleSuspend', 1, fn ($vars) => Events::aboutService('ServiceSuspended', $vars['params']));
add_hook('AfterModuleUnsuspend', 1, fn ($vars) => Events::aboutService('ServiceUnsuspended', $vars['params']));
add_hook('AfterModuleTerminate', 1, fn ($vars) => Events::aboutService('ServiceTerminated', $vars['params']));
