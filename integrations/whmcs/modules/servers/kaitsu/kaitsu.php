<?php

// A provisioning module that only tells Kaitsu. Each command succeeds, so WHMCS goes on to change the status.

use Kaitsu\Events;

defined('WHMCS') or exit;

require_once __DIR__ . '/Events.php';

function kaitsu_MetaData(): array
{
    return ['DisplayName' => 'Kaitsu', 'APIVersion' => '1.1', 'RequiresServer' => false];
}

function kaitsu_ConfigOptions(): array
{
    return [];
}

function kaitsu_CreateAccount(array $params): string
{
    Events::aboutService('ServiceActivated', $params);
    return 'success';
}

function kaitsu_SuspendAccount(array $params): string
{
    Events::aboutService('ServiceSuspended', $params);
    return 'success';
}

function kaitsu_UnsuspendAccount(array $params): string
{
    Events::aboutService('ServiceUnsuspended', $params);
    return 'success';
}

function kaitsu_TerminateAccount(array $params): string
{
    Events::aboutService('ServiceTerminated', $params);
    return 'success';
}
