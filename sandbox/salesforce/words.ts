// The picklist values of an org that has words of its own.

type Words = Partial<Record<string, string>>;

const ORDER_TYPES = { Internet: '光回線', SIM: 'モバイル' };

/** By object and field, from Kaitsu's word to the org's. It has the form of a value map. */
export const OWN_WORDS: Partial<Record<string, Partial<Record<string, Words>>>> = {
  Case: { Origin: { 'Portal Website': 'Portal Support', 'Portal Automation': 'ポータル自動' } },
  Product2: {
    Product2Categories1__c: ORDER_TYPES,
    Item_Class__c: { Service: 'Plan', 'Add-on': 'Option' },
    Billing_Cycle__c: { Onetime: 'One-time' },
  },
  Order: {
    Status: {
      'Pending Review': '審査中',
      Approved: '承認済',
      Reactivate: '再実行',
      Rejected: '却下',
      Cancelled: '取消',
    },
    Activation_Status__c: {
      'Not Started': '未着手',
      Activating: '開通中',
      Activated: '開通済',
      Failed: '失敗',
    },
    Order_Type__c: ORDER_TYPES,
    Activation_Type__c: { Immediate: '即時', Scheduled: '予約' },
    SIM_Type__c: { 'Physical SIM': 'SIMカード' },
  },
};

/** Kaitsu's word for a value that may be the org's own. */
export const usualWord = (object: string, field: string, value: unknown): unknown =>
  Object.entries(OWN_WORDS[object]?.[field] ?? {}).find(([, own]) => own === value)?.[0] ?? value;
