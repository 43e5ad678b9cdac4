<?php

namespace Kaitsu;

defined('WHMCS') or exit;

/**
 * Posts signed events to Kaitsu, which takes each as a hint to read WHMCS again.
 *
 * Events wait until the request or cron run ends. WHMCS calls a module before it saves the service's new
 * status, so Kaitsu would otherwise read the old one. A failure is logged, and never fails WHMCS's own work.
 */
final class Events
{
    private const TRIES = 2;
    private const TIMEOUT_SECONDS = 5;

    /** Keyed by content, so that a change which both the module and a hook report is sent once. */
    private static array $waiting = [];

    public static function aboutClient(string $event, int $clientId, array $ids = []): void
    {
        if (!self::$waiting) {
            register_shutdown_function(fn () => self::sendAll());
        }
        $fields = ['event' => $event, 'clientId' => $clientId] + $ids;
        self::$waiting[json_encode($fields)] = $fields;
    }

    /** Takes only the ids from a module's parameters, which also hold passwords. */
    public static function aboutService(string $event, array $params): void
    {
        self::aboutClient($event, (int) $params['userid'], ['serviceId' => (int) $params['serviceid']]);
    }

    public static function logUnsent(string $what, string $reason): void
    {
        logActivity("Kaitsu was not told of $what: $reason");
    }

    private static function sendAll(): void
    {
        [$events, self::$waiting] = [self::$waiting, []];
        $outage = null;
        foreach ($events as $description => $fields) {
            try {
                // After one outage the rest are only logged, or a cron run would wait out a time-out for each.
                $problem = $outage ?? self::send($fields);
            } catch (\Throwable $error) {
                $problem = $outage = $error->getMessage();
            }
            if ($problem !== null) {
                self::logUnsent($description, $problem);
            }
        }
    }

    /** Returns why Kaitsu refused this event, or null. Throws if no event can be sent. */
    private static function send(array $fields): ?string
    {
        $settings = self::settings();
        for ($try = 1; $try <= self::TRIES; $try++) {
            [$status, $problem] = self::post($settings, $fields);
            if ($status > 0 && $status < 500) {
                return $status === 200 ? null : $problem;
            }
        }
        throw new \RuntimeException($problem);
    }

    private static function settings(): array
    {
        $path = __DIR__ . '/settings.php';
        $settings = is_readable($path) ? require $path : [];
        if (empty($settings['url']) || empty($settings['secret'])) {
            throw new \RuntimeException('modules/servers/kaitsu/settings.php needs a url and a secret');
        }
        return $settings;
    }

    /** Signs afresh, since Kaitsu takes each nonce once. The status is 0 if no answer came. */
    private static function post(array $settings, array $fields): array
    {
        $body = json_encode($fields + ['timestamp' => gmdate('Y-m-d\TH:i:s\Z'), 'nonce' => bin2hex(random_bytes(16))]);
        $curl = curl_init(rtrim($settings['url'], '/') . '/api/webhooks/whmcs');
        curl_setopt_array($curl, [
            CURLOPT_POSTFIELDS => $body,
            CURLOPT_HTTPHEADER => [
                'Content-Type: application/json',
                'X-WHMCS-Signature: ' . hash_hmac('sha256', $body, $settings['secret']),
            ],
            CURLOPT_RETURNTRANSFER => true,
            CURLOPT_TIMEOUT => self::TIMEOUT_SECONDS,
        ]);
        if (curl_exec($curl) === false) {
            return [0, curl_error($curl)];
        }
        $status = curl_getinfo($curl, CURLINFO_RESPONSE_CODE);
        return [$status, "HTTP $status"];
    }
}
