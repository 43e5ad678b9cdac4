/** Each letter that the judge looks for, by its subject in English and in Japanese. */
const SUBJECTS = {
  'order-activated': /^Order \S+ is activated|^ご利用開始/,
  'order-failed': /^Order \S+ could not be completed|^お手続きを完了できませんでした/,
  'order-closed': /^Order \S+ (is cancelled|was not accepted)|^お申し込み(キャンセル|の確認結果)/,
  'topped-up': /^Your data top-up is ready|^データ容量追加完了/,
  'esim-reissued': /^Your eSIM is reissued|^eSIM再発行完了/,
  'change-failed': /^[\w -]+ failed$|のお手続きを完了できませんでした$/,
  'family-price-ended': /^Your family discount is ending|^家族割引の終了/,
  'way-in': /^Reset your password|^Your sign-in code|^パスワード再設定|^ログイン用の認証コード/,
};

export const letterOf = ({ to, subject, text, receivedAt }) => ({
  to,
  subject,
  text,
  at: Date.parse(receivedAt),
  kind: Object.keys(SUBJECTS).find((kind) => SUBJECTS[kind].test(subject)),
});

export const addressesOf = ({ email, loginEmail, formerEmails }) => [
  ...new Set([email, loginEmail, ...formerEmails.map((former) => former.email)]),
];
