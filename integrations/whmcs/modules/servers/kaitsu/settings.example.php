<?php

// Copy this file to settings.php, beside it, and fill it in.

defined('WHMCS') or exit;

return [
    // Where WHMCS reaches Kaitsu's API, such as https://api.example.jp
    'url' => '',
    // The same value as Kaitsu's WHMCS_WEBHOOK_SECRET.
    'secret' => '',
];
