// The Japanese for what a mail quotes from Kaitsu's own tables.
import { ERRORS, type ErrorCode } from '../../domain/errors.ts';
import type { OperationKind } from '../../domain/lines/operation.ts';

export const JAPANESE_CHANGES: Record<OperationKind, string> = {
  'top-up': 'データ容量追加',
  'change-plan': 'プラン変更',
  features: 'オプション変更',
  'reissue-esim': 'eSIM再発行',
  cancel: '解約',
  terminate: '契約終了',
};

/** The codes that can end an order or a line change, and that tell the customer something. */
const REASONS: Partial<Record<ErrorCode, string>> = {
  CANCELLED: '弊社にて、このお手続きを中止いたしました。',
  CHANGE_OUTDATED: 'お申し込みの後にご契約内容が変わったため、この変更は適用できなくなりました。',
  CLIENT_CLOSED:
    'お客様のアカウントは閉鎖されています。再開をご希望の場合は、サポート窓口までご連絡ください。',
  CLIENT_NOT_IN_YEN: 'お客様のアカウントは、日本円でのご請求に対応しておりません。',
  INVALID_PROMO_CODE: 'ご入力のキャンペーンコードは、このお申し込みにはご利用いただけません。',
  LINE_NOT_ACTIVE: 'このご契約には、ご利用中の回線がございません。',
  NO_VOICE_OPTIONS: 'データ専用プランでは、音声オプションをご利用いただけません。',
  NOT_AN_ESIM: '再発行をお申し込みいただけるのは、eSIMのみです。',
  NOT_FOUND: '対象のご契約を確認できませんでした。',
  NUMBER_IN_USE: 'この電話番号はすでに使用されています。現在、担当者が確認しております。',
  ORDER_INVALID: '現在、担当者が原因を確認しております。恐れ入りますが、今しばらくお待ちください。',
  PAYMENT_DECLINED: 'ご登録のクレジットカードで決済できませんでした。お支払い方法をご確認ください。',
  PAYMENT_METHOD_MISSING: 'お支払い方法が登録されていません。マイページからご登録ください。',
  PAYMENT_METHOD_OVERDUE:
    '30日以内にお支払い方法のご登録を確認できませんでした。ご登録のうえ、改めてお申し込みください。',
  PLAN_NOT_AVAILABLE: 'このプランは、お客様の回線ではご利用いただけません。',
  RESERVATION_EXPIRED: 'MNP予約番号の有効期限が切れています。お手数ですが、予約番号を再度ご取得ください。',
  SAME_PLAN: 'この回線は、すでにご指定のプランをご利用中です。',
};

export const japaneseReason = (code: ErrorCode): string =>
  REASONS[code] ??
  (ERRORS[code].category === 'PERMANENT'
    ? '弊社での処理中に問題が発生いたしました。'
    : 'システムが一時的にご利用いただけない状態でした。');
