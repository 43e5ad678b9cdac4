// The Cases that getting started opens. All are for staff, so no customer sees them in the portal.
import type { Account, NewCase, Profile } from '../customer.ts';

const forStaff = (
  subject: string,
  email: string | undefined,
  accountId: string | undefined,
  lines: string[],
): NewCase => ({
  subject,
  description: lines.join('\n'),
  origin: 'Portal Automation',
  email,
  accountId,
});

function applicantLines({ firstName, lastName, email, address }: Profile): string[] {
  const place = address && [
    address.postcode,
    address.state,
    address.city,
    address.address1,
    address.address2,
  ];
  return [
    `Name: ${lastName} ${firstName}`,
    `Email: ${email}`,
    `Address: ${place?.join(' ').trim() ?? 'none'}`,
  ];
}

export const guestEligibilityCase = (guest: Profile, accountId: string | undefined): NewCase => ({
  ...forStaff('Unverified eligibility check for a guest', guest.email, accountId, [
    'Unverified: a guest typed these details, and has not shown that the email address is theirs.',
    ...applicantLines(guest),
    ...(accountId ? [] : ['No single Account has this email, so none is linked.']),
  ]),
  checksAddress: guest.address,
  isByGuest: true,
});

export const foreignNumberCase = (email: string, linked: Account, named: Account): NewCase =>
  forStaff('Customer number belongs to another Account', undefined, linked.id, [
    `${email} came with the customer number of Account ${named.id} (${named.customerNumber ?? ''}), whose email is ${named.email ?? 'empty'}.`,
    `That Account was not linked. The portal uses Account ${linked.id} (${linked.customerNumber ?? ''}).`,
    'Please check whether they are the same person.',
  ]);

export const blockedSignupCase = (email: string, reason: string): NewCase =>
  forStaff('Portal signup needs a review', email, undefined, [
    `${email} verified their address, but could not be given a portal account.`,
    reason,
    'Please mend the records, then ask them to sign up again.',
  ]);
