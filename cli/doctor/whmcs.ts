import { refusedWith } from '../../providers/call.ts';
import { salesforceSetup } from '../../providers/salesforce/setup.ts';
import { whmcsSetup } from '../../providers/whmcs/setup.ts';
import { answers, unchecked, unless, type Check, type Installation, type Remark } from './check.ts';
import { SALESFORCE_API } from './salesforce.ts';

export const WHMCS_SIGN_IN = 'WHMCS sign-in';

const CHECK_ACCESS =
  "Check WHMCS_API_URL, WHMCS_API_KEY and WHMCS_API_SECRET, that the role allows GetPaymentMethods, and that this address is on the API's IP access list or WHMCS_ACCESS_KEY is set.";

async function gatewayProblems({ whmcs }: Installation): Promise<Remark[]> {
  const gateways = await whmcsSetup(whmcs.api).gateways();
  return unless(
    gateways.includes(whmcs.api.settings.paymentMethod),
    `Set WHMCS_PAYMENT_METHOD to the system name of an active gateway: ${gateways.join(', ') || 'WHMCS has none'}.`,
  );
}

/** WHMCS's API does not list client fields, so this looks at clients whose number Salesforce knows. */
async function customerNumberProblems({ salesforce, whmcs }: Installation): Promise<Remark[]> {
  let hasCompared = false;
  for (const { whmcsClientId, customerNumber } of await salesforceSetup(salesforce.api).linkedAccounts()) {
    if (!whmcsClientId || !customerNumber) continue;
    const client = await whmcs.getClient(whmcsClientId).catch((error: unknown) => {
      if (!refusedWith(error, 'Client Not Found')) throw error;
    });
    if (client?.customerNumber === customerNumber) return [];
    hasCompared ||= Boolean(client);
  }
  if (!hasCompared)
    return [unchecked('No Account names a WHMCS client yet. Run this again after the first signup.')];
  return [
    `The clients that were sampled do not hold their customer number in field ${whmcs.api.settings.customerNumberFieldId}. Set WHMCS_CUSTOMER_NUMBER_FIELD_ID to the id of that client custom field.`,
  ];
}

export const whmcsChecks = (installation: Installation): Check[] => [
  { name: WHMCS_SIGN_IN, run: answers(whmcsSetup(installation.whmcs.api).gateways), advice: CHECK_ACCESS },
  {
    name: 'WHMCS gateway',
    needs: [WHMCS_SIGN_IN],
    run: () => gatewayProblems(installation),
    advice: CHECK_ACCESS,
  },
  {
    name: 'WHMCS customer-number field',
    needs: [WHMCS_SIGN_IN, SALESFORCE_API],
    run: () => customerNumberProblems(installation),
    advice:
      "Allow GetClientsDetails in the API credential's role, and mend the fields of Account if they failed.",
  },
];
