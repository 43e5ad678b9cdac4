// What the made-up ISP sells. Salesforce's products and WHMCS's both come from this list.

type OrderType = 'Internet' | 'SIM' | 'VPN';

export interface CatalogItem {
  /** The product's id in WHMCS. */
  pid: number;
  sku: string;
  name: string;
  price: number;
  orderType: OrderType;
  itemClass: 'Service' | 'Activation' | 'Installation' | 'Add-on';
  cycle: 'Monthly' | 'Onetime';
  /** Further Product2 fields. A list or an object is stored as JSON. */
  fields: Record<string, unknown>;
}

const kind =
  (orderType: OrderType, itemClass: CatalogItem['itemClass'], cycle: CatalogItem['cycle']) =>
  (
    pid: number,
    sku: string,
    name: string,
    price: number,
    fields: CatalogItem['fields'] = {},
  ): CatalogItem => ({ pid, sku, name, price, orderType, itemClass, cycle, fields });

const internetPlan = (pid: number, tier: string, offering: string, price: number): CatalogItem =>
  kind('Internet', 'Service', 'Monthly')(
    pid,
    `INTERNET-${tier}-${offering.replace('Apartment', 'Apt').replace(' ', '-')}`.toUpperCase(),
    `Internet ${tier} (${offering})`,
    price,
    {
      Internet_Plan_Tier__c: tier,
      Internet_Offering_Type__c: offering,
      Portal_Feature_Bullets__c: [
        'NTT fibre',
        tier === 'Silver' ? 'Bring your own router' : 'Router included',
      ],
      // Option 11 is the router: 31 is the customer's own, and 32 a rented one.
      Portal_ConfigOptions_JSON__c: { 11: tier === 'Silver' ? 31 : 32 },
    },
  );

const INSTALLATIONS = ['INTERNET-INSTALL-SINGLE', 'INTERNET-INSTALL-12M', 'INTERNET-INSTALL-24M'];

const installation = (
  pid: number,
  sku: string,
  name: string,
  price: number,
  instalments?: number,
): CatalogItem =>
  kind('Internet', 'Installation', instalments ? 'Monthly' : 'Onetime')(pid, sku, name, price, {
    Mutually_Exclusive__c: INSTALLATIONS.filter((other) => other !== sku),
    Is_Default__c: !instalments,
    ...(instalments && { Instalment_Count__c: instalments }),
  });

function simPlan(
  pid: number,
  plan: 'data' | 'voice' | 'family',
  gigabytes: number,
  price: number,
): CatalogItem {
  const [isData, isFamily] = [plan === 'data', plan === 'family'];
  return kind('SIM', 'Service', 'Monthly')(
    pid,
    `SIM-DATA-${isData ? 'ONLY' : 'VOICE'}-${gigabytes}GB${isFamily ? '-FAMILY' : ''}`,
    `SIM ${isData ? 'Data Only' : 'Data & Voice'} ${gigabytes} GB${isFamily ? ' (Family)' : ''}`,
    price,
    {
      SIM_Data_Size__c: `${gigabytes}GB`,
      SIM_Plan_Type__c: isData ? 'DataOnly' : 'DataSmsVoice',
      SIM_Has_Family_Discount__c: isFamily,
      Freebit_Plan_Code__c: `PASI_${gigabytes}G`,
      Portal_Feature_Bullets__c: [`${gigabytes} GB a month`, isData ? 'Data only' : 'Calls and SMS'],
    },
  );
}

const internetAddOn = kind('Internet', 'Add-on', 'Monthly');
const internetWork = kind('Internet', 'Add-on', 'Onetime');
const simAddOn = kind('SIM', 'Add-on', 'Monthly');
const vpnPlan = kind('VPN', 'Service', 'Monthly');
const AUTOMATIC = { Auto_Add__c: true, Is_Default__c: true };

export const CATALOG: CatalogItem[] = [
  internetPlan(181, 'Silver', 'Home 1G', 4800),
  internetPlan(182, 'Gold', 'Home 1G', 5800),
  internetPlan(183, 'Gold', 'Home 10G', 7800),
  internetPlan(184, 'Silver', 'Apartment 1G', 3900),
  internetPlan(185, 'Gold', 'Apartment 1G', 4900),
  installation(242, 'INTERNET-INSTALL-SINGLE', 'Installation, paid at once', 22800),
  installation(243, 'INTERNET-INSTALL-12M', 'Installation, over 12 months', 1900, 12),
  installation(244, 'INTERNET-INSTALL-24M', 'Installation, over 24 months', 950, 24),
  internetWork(245, 'INTERNET-ADDON-WEEKEND-INSTALL', 'Weekend installation', 3000),
  internetAddOn(246, 'INTERNET-ADDON-HOME-PHONE', 'Home phone (Hikari Denwa)', 450, {
    Required_Products__c: ['INTERNET-ADDON-HIKARI-DENWA-INSTALL'],
  }),
  internetWork(247, 'INTERNET-ADDON-HIKARI-DENWA-INSTALL', 'Home phone installation', 1000, {
    Portal_Catalog__c: false,
  }),
  simPlan(201, 'data', 5, 900),
  simPlan(202, 'data', 10, 1500),
  simPlan(203, 'data', 25, 2600),
  simPlan(204, 'data', 50, 3900),
  simPlan(211, 'voice', 5, 1500),
  simPlan(212, 'voice', 10, 2100),
  simPlan(213, 'voice', 25, 3200),
  simPlan(214, 'voice', 50, 4500),
  simPlan(224, 'family', 50, 4200),
  simAddOn(231, 'SIM-ADDON-VOICE-MAIL', 'Voice mail', 300),
  simAddOn(232, 'SIM-ADDON-CALL-WAITING', 'Call waiting', 200),
  kind('SIM', 'Activation', 'Onetime')(239, 'SIM-ACTIVATION-FEE', 'SIM activation fee', 3000, AUTOMATIC),
  vpnPlan(33, 'VPN-REMOTE-ACCESS-USA-SF', 'VPN (San Francisco)', 2500, { VPN_Region__c: 'USA-SF' }),
  vpnPlan(54, 'VPN-REMOTE-ACCESS-UK-LONDON', 'VPN (London)', 2500, { VPN_Region__c: 'UK-London' }),
  kind('VPN', 'Activation', 'Onetime')(37, 'VPN-ACTIVATION-FEE', 'VPN activation fee', 3000, AUTOMATIC),
];
