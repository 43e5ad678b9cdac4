// Read-only records that show how the org is set up. They follow the profile, and are not stored.
import { selectedForEvents } from './customise.ts';
import { makeId } from './ids.ts';
import type { Org } from './org.ts';
import { isActivatedStatus } from './rules.ts';
import { fieldOf, type SObject } from './schema.ts';

export const SETUP_RECORDS: Partial<Record<string, (org: Org) => SObject[]>> = {
  OrderStatus: (org) =>
    (fieldOf(org.type('Order'), 'Status').values ?? []).map((ApiName, index) => ({
      Id: makeId('01J', index + 1),
      ApiName,
      StatusCode: isActivatedStatus(org, ApiName) ? 'Activated' : 'Draft',
    })),
  UserPermissionAccess: ({ profile }) => [
    {
      Id: makeId('0Up', 1),
      PermissionsActivateOrder: !profile.has('no-activate-orders'),
      PermissionsEditActivatedOrders: !profile.has('locked-orders'),
    },
  ],
  PlatformEventChannelMember: ({ profile }) =>
    selectedForEvents(profile).map((object, index) => ({
      Id: makeId('0v8', index + 1),
      EventChannel: 'ChangeEvents',
      SelectedEntity: `${object}ChangeEvent`,
    })),
};
