/** Mail is plain text, so nothing that a customer typed can become markup. */
export interface Message {
  subject: string;
  text: string;
  copySupport?: boolean;
}

export const letter = (subject: string, ...paragraphs: (string | undefined)[]): Message => ({
  subject,
  text: `${paragraphs.filter(Boolean).join('\n\n')}\n`,
});
