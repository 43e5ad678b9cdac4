import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import apex from '@apexdevtools/apex-parser';
import wsdl from 'jsforce/lib/api/metadata/schema.js';
import { signedFields } from '../dist/api/signed-calls.js';
import { customerNumber } from '../dist/domain/input/person.js';
import { orderId } from '../dist/domain/input/records.js';
import { APPROVED_STATUSES, CLOSED_STATUSES } from '../dist/domain/orders/order.js';
import { fieldMap } from '../dist/providers/salesforce/field-map.js';
import { DEFAULT_FIELDS } from '../dist/providers/salesforce/fields.js';
import { createSalesforce } from '../dist/providers/salesforce/index.js';
import { CATALOG } from '../dist/sandbox/catalog.js';
import { fieldOf, objectType } from '../dist/sandbox/salesforce/schema.js';
import { hmac } from '../dist/store/hashes.js';
import { components, files, many, parseXml, PROJECT, retryEdit, starts } from './integrations/metadata.js';

const EVENT = 'OrderProvisionRequested__e';
const flows = components('flow');

const shipped = files('.field-meta.xml')
  .filter(({ path }) => path.startsWith('force-app'))
  .map(({ path, name, text }) => ({ object: path.split(sep).at(-3), name, xml: parseXml(text).CustomField }));
const fullName = ({ object, name }) => `${object}.${name}`;
const field = (wanted) => shipped.find((candidate) => fullName(candidate) === wanted).xml;
const valuesOf = (xml) => many(xml.valueSet?.valueSetDefinition.value).map((value) => value.fullName);

const mapped = Object.entries(DEFAULT_FIELDS).flatMap(([object, names]) =>
  Object.values(names).map((name) => `${object}.${name}`),
);

describe('the metadata', () => {
  // jsforce carries an older edition of the Metadata API's schema.
  const NEWER = {
    Flow: { apiVersion: '?number', isAdditionalPermissionRequiredToRun: '?boolean' },
    LightningComponentBundle: { targetConfigs: '?TargetConfigs' },
    TargetConfigs: { targetConfig: ['TargetConfig'] },
    TargetConfig: { objects: '?TargetObjects' },
    TargetObjects: { object: ['string'] },
    FlowActionCall: { flowTransactionModel: '?string' },
    FlowRecordCreate: { storeOutputAutomatically: '?boolean' },
    FlowRecordLookup: { filterLogic: '?string' },
    FlowRecordUpdate: { filterLogic: '?string' },
    FlowScheduledPath: { connector: 'FlowConnector', pathType: 'string' },
    FlowStart: {
      filterLogic: '?string',
      recordTriggerType: '?string',
      scheduledPaths: ['FlowScheduledPath'],
    },
  };

  function elementsOf(type) {
    const { props, extends: base } = wsdl.ApiSchemas[type] ?? {};
    return { ...(base && elementsOf(base)), ...props, ...NEWER[type] };
  }

  function problems(type, value) {
    if (typeof value !== 'object') return [];
    const allowed = elementsOf(type);
    const needed = Object.keys(allowed).filter(
      (name) => /^\w/.test(allowed[name]) && !Array.isArray(allowed[name]),
    );
    return [
      ...needed.filter((name) => !(name in value)).map((name) => `${type} needs ${name}`),
      ...Object.entries(value).flatMap(([name, inner]) =>
        name in allowed
          ? many(inner).flatMap((item) => problems(String(allowed[name]).replace('?', ''), item))
          : [`${type} has no ${name}`],
      ),
    ];
  }

  test("uses only the Metadata API's elements, and all that it requires", () => {
    const found = files('-meta.xml').flatMap(({ path, text }) =>
      problems(...Object.entries(parseXml(text))[0]).map((problem) => `${path}: ${problem}`),
    );
    expect(found).toEqual([]);
  });

  test('lies in the package directories, and replaces no standard list', () => {
    const { packageDirectories, replacements } = JSON.parse(files('sfdx-project.json')[0].text);
    const folders = new Set(files('-meta.xml').map(({ path }) => path.split(sep)[0]));
    expect(folders).toEqual(new Set(packageDirectories.map(({ path }) => path)));
    expect(components('standardValueSet')).toEqual({});
    expect(readFileSync(join(PROJECT, replacements[0].filename), 'utf8')).toContain(
      replacements[0].stringToReplace,
    );
  });

  test('selects four objects for change events, and publishes its own event after the commit', () => {
    expect(Object.values(components('platformEventChannelMember'))).toEqual(
      ['Account', 'Order', 'PricebookEntry', 'Product2'].map((object) => ({
        eventChannel: 'ChangeEvents',
        selectedEntity: `${object}ChangeEvent`,
      })),
    );
    expect(components('object')[EVENT].publishBehavior).toBe('PublishAfterCommit');
  });
});

describe('the fields', () => {
  const SANDBOX_TYPES = {
    AutoNumber: 'string',
    Checkbox: 'boolean',
    Date: 'date',
    DateTime: 'datetime',
    LongTextArea: 'textarea',
    Number: 'double',
    Picklist: 'picklist',
    Text: 'string',
  };
  const FIXED_LENGTHS = { AutoNumber: 30, Picklist: 255 };

  /** Text and an unrestricted picklist take the same values. */
  const kind = (type, values) => (type === 'picklist' && !values ? 'string' : type);

  test('are the custom fields of the field map', () => {
    expect(shipped.map(fullName).sort()).toEqual(mapped.filter((name) => name.endsWith('__c')).sort());
  });

  test.each(shipped)("$object: $name agrees with the sandbox's", ({ object, name, xml }) => {
    const { type, length, values, unique, required, autoNumber } = fieldOf(objectType(object), name);
    const restrictedTo = xml.valueSet?.restricted ? valuesOf(xml) : undefined;
    expect({
      name: xml.fullName,
      type: kind(SANDBOX_TYPES[xml.type], restrictedTo),
      length: xml.length ?? FIXED_LENGTHS[xml.type],
      values: restrictedTo,
      unique: xml.unique && xml.externalId,
      required: xml.required,
      isNumbered: xml.type === 'AutoNumber',
    }).toEqual({
      name,
      type: kind(type, values),
      length,
      values,
      unique,
      required,
      isNumbered: !!autoNumber,
    });
    expect(xml.label.length).toBeLessThanOrEqual(40);
  });

  test("offer every picklist value of the sandbox's catalog", () => {
    const picked = CATALOG.flatMap(({ fields }) => Object.entries(fields)).filter(
      ([name]) => field(`Product2.${name}`).type === 'Picklist',
    );
    expect(picked.length).toBeGreaterThan(0);
    expect(picked.filter(([name, value]) => !valuesOf(field(`Product2.${name}`)).includes(value))).toEqual(
      [],
    );
    expect(valuesOf(field('Account.Internet_Eligibility__c'))).toEqual([
      ...valuesOf(field('Product2.Internet_Offering_Type__c')),
      'Ineligible',
    ]);
  });

  test('give even the first Account a customer number that signup accepts', () => {
    const { displayFormat } = field('Account.Customer_Number__c');
    const first = displayFormat.replace(/\{(0+)\}/, (_, zeros) => '1'.padStart(zeros.length, '0'));
    expect(customerNumber.parse(first)).toBe(first);
  });
});

describe('the permission sets', () => {
  const { Kaitsu_Integration: integration, Kaitsu_Staff: staff } = components('permissionset');
  const granted = (set, right) => set.fieldPermissions.filter((row) => row[right]).map((row) => row.field);
  const objectsWith = (right) =>
    integration.objectPermissions.filter((row) => row[right]).map((row) => row.object);

  /** Standard fields that have no field-level security, and so must not be listed. */
  const ALWAYS_VISIBLE =
    /^(RecordType|CaseComment|Content\w+|PricebookEntry|OrderProvisionRequested__e)\.|^OrderItem\.\w+(?<!__c)$|^Order\.AccountId$|\.(Id|RecordTypeId|(First|Last)?Name|(Case|Order)Number|Status|StatusCode|PersonContactId|MasterRecordId|IsDeleted|IsClosed|IsActive|CreatedDate|LastModifiedDate|Pricebook2Id|EffectiveDate)$/;
  const permissionsFor = (names) => [
    ...new Set(
      names
        .filter((name) => !ALWAYS_VISIBLE.test(name))
        .map((name) =>
          name
            .replace(/\.Billing[A-Za-z]+$/, '.BillingAddress')
            .replace('Account.PersonEmail', 'Contact.Email'),
        ),
    ),
  ];

  /** The fields that the real client puts in its writes. */
  async function writtenFields() {
    const salesforce = createSalesforce({ fields: fieldMap.parse({}) });
    const { api } = salesforce;
    const written = [];
    api.select = async () => ['record type'];
    api.describe = async () => ({
      field: (key) => key === 'idRejectionReason' || undefined,
      recordTypeInfos: [],
    });
    api.fitting = async (_object, work) => work(await api.describe());
    api.request = async () => [{}, {}];
    api.soql.toWire = (object, values) =>
      written.push(...Object.keys(values).map((key) => `${object}.${api.soql.name(object, key)}`));
    const address = { address1: 'a', city: 'b', state: 'c', postcode: 'd' };
    const configurations = { activationType: '', scheduledAt: '', accessMode: '', simType: '', eid: '' };
    await salesforce.createAccount('key', { firstName: '', lastName: '', address });
    await salesforce.flagAccount('id', {});
    await salesforce.markIdSubmitted('id');
    await salesforce.writeSignIns([{ signedInAt: new Date() }]);
    await salesforce.createCase('key', {
      accountId: '',
      subject: '',
      description: '',
      origin: '',
      email: '',
    });
    await salesforce.createOrder('key', { address, cart: { configurations }, products: [{}] });
    await salesforce.markActivating('id', 1);
    await salesforce.markActivated('id', { serviceIds: { item: 1 } });
    // Cleared when the customer moves.
    return [...written, 'Account.Internet_Eligibility__c'];
  }

  test('let Kaitsu read the fields of the map, and no others', () => {
    expect(granted(integration, 'readable').sort()).toEqual(permissionsFor(mapped).sort());
  });

  test('let Kaitsu edit the fields that it writes, and no others', async () => {
    expect(granted(integration, 'editable').sort()).toEqual(permissionsFor(await writtenFields()).sort());
  });

  test('let Kaitsu delete nothing, and leave the catalog alone', () => {
    expect(objectsWith('allowRead')).toEqual(expect.arrayContaining([EVENT, 'Pricebook2', 'Product2']));
    expect(objectsWith('allowCreate')).toEqual(['Account', 'Case', 'Contact', 'Order']);
    expect(objectsWith('allowEdit')).toEqual(['Account', 'Case', 'Contact', 'Order']);
    expect([...objectsWith('allowDelete'), ...objectsWith('modifyAllRecords')]).toEqual([]);
    expect(integration.userPermissions).toEqual({ enabled: true, name: 'ApiEnabled' });
  });

  test('name only Flows that they can limit', () => {
    const named = many(staff.flowAccesses).map(({ flow }) => flows[flow].isAdditionalPermissionRequiredToRun);
    expect(named).toEqual([true]);
  });

  test('let staff fill in what Kaitsu only reads, but not change what it writes back', () => {
    const byStaff = granted(staff, 'editable');
    const byNobody = shipped
      .map(fullName)
      .filter((name) => ![...byStaff, ...granted(integration, 'editable')].includes(name));
    expect(byNobody.filter((name) => !name.startsWith(EVENT))).toEqual(['Account.Customer_Number__c']);
    expect(byStaff).not.toContain('Order.Activation_Status__c');
    expect(byStaff).not.toContain('Order.WHMCS_Order_ID__c');
    expect(shipped.map(fullName)).toEqual(expect.arrayContaining(granted(staff, 'readable')));
  });
});

describe('the Flows', () => {
  const STATUSES = fieldOf(objectType('Order'), 'Status').values;

  test.each(files('.flow-meta.xml'))('$name reaches each of its elements', ({ name, text }) => {
    const targets = [...text.matchAll(/<targetReference>(\w+)/g)].map(([, target]) => target);
    const nodes = Object.values(flows[name])
      .flat()
      .filter((node) => node.name && node.locationX);
    expect(new Set(targets)).toEqual(new Set(nodes.map((node) => node.name)));
  });

  test.each(['Kaitsu_Publish_Approval', 'Kaitsu_Send_Approval'])(
    '%s starts on each approval, and never on a write-back',
    (name) => {
      expect(flows[name].start).toMatchObject({ object: 'Order', triggerType: 'RecordAfterSave' });
      for (const from of STATUSES) {
        expect(STATUSES.filter((Status) => starts(flows[name], { Status: from }, { Status }))).toEqual(
          APPROVED_STATUSES.filter((status) => status !== from),
        );
      }
    },
  );

  test("one publishes the Order's id", () => {
    const { object, inputAssignments } = flows.Kaitsu_Publish_Approval.recordCreates;
    expect(object).toBe(EVENT);
    expect(inputAssignments).toContainEqual({
      field: 'OrderId__c',
      value: { elementReference: '$Record.Id' },
    });
    expect(mapped).toEqual(expect.arrayContaining(inputAssignments.map((row) => `${EVENT}.${row.field}`)));
  });

  test('the other calls the Apex only after the commit', () => {
    const { start, actionCalls } = flows.Kaitsu_Send_Approval;
    expect(start.connector).toBeUndefined();
    expect(start.scheduledPaths.pathType).toBe('AsyncAfterCommit');
    expect(files(`${actionCalls.actionName}.cls`)[0].text).toMatch(
      new RegExp(
        `callout=true\\)\\s+public static void \\w+\\(List<Id> ${actionCalls.inputParameters.name}\\)`,
      ),
    );
  });

  test('Retry approves afresh an approved Order that has failed, and touches no other', () => {
    expect(components('quickAction')['Order.Retry_Activation'].flowDefinition).toBe(
      'Kaitsu_Retry_Activation',
    );
    const orders = STATUSES.flatMap((Status) =>
      valuesOf(field('Order.Activation_Status__c')).map((Activation_Status__c) => ({
        Status,
        Activation_Status__c,
      })),
    );
    const retried = orders.filter(retryEdit);
    expect(retried).toEqual(APPROVED_STATUSES.map((Status) => ({ Status, Activation_Status__c: 'Failed' })));
    for (const order of retried)
      expect(starts(flows.Kaitsu_Publish_Approval, order, retryEdit(order))).toBe(true);
  });
});

describe('the Apex', () => {
  const classes = Object.fromEntries(files('.cls').map(({ name, text }) => [name, text]));
  const constant = (name) => new RegExp(`String ${name} = '(.*)';`).exec(classes.KaitsuApprovalTest)[1];

  const parserPath = createRequire(import.meta.url).resolve('@apexdevtools/apex-parser');
  const { CharStreams } = createRequire(parserPath)('antlr4ts');

  function parse(source) {
    const lexer = new apex.ApexLexer(new apex.CaseInsensitiveInputStream(CharStreams.fromString(source)));
    const parser = new apex.ApexParser(new apex.CommonTokenStream(lexer));
    for (const stage of [lexer, parser]) {
      stage.removeErrorListeners();
      stage.addErrorListener(new apex.ThrowingErrorListener());
    }
    return parser.compilationUnit();
  }

  test.each(Object.keys(classes))('%s parses', (name) => {
    expect(parse(classes[name]).typeDeclaration().classDeclaration().id().text).toBe(name);
    expect(components('cls')[name].status).toBe('Active');
    expect(() => parse(classes[name].replace(/;$/m, ''))).toThrow();
  });

  test('is tested against a body and a signature that the API accepts', () => {
    const body = signedFields.extend({ orderId }).parse(JSON.parse(constant('BODY')));
    expect(new Date(body.timestamp).toISOString()).toBe(body.timestamp);
    expect(constant('SIGNATURE')).toBe(hmac(constant('SECRET'), constant('BODY')));
  });
});

describe('add-standard-values.mjs', () => {
  let folder;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'kaitsu-lists-'))));
  afterEach(() => rmSync(folder, { recursive: true }));

  const path = (list) => join(folder, `${list}.standardValueSet-meta.xml`);
  const read = (list) => many(parseXml(readFileSync(path(list), 'utf8')).StandardValueSet.standardValue);
  const run = () =>
    spawnSync(process.execPath, [join(PROJECT, 'add-standard-values.mjs'), folder], { encoding: 'utf8' });

  function retrieve(list, values) {
    const elements = (value) => Object.entries(value).map(([name, text]) => `<${name}>${text}</${name}>`);
    const rows = values.map((value) => `<standardValue>\n${elements(value).join('\n')}\n</standardValue>\n`);
    writeFileSync(path(list), `<StandardValueSet>\n${rows.join('')}</StandardValueSet>\n`);
  }

  test("keeps an org's own values, and adds each of Kaitsu's once", () => {
    const own = [
      { fullName: 'Draft', default: true, groupingString: 'Draft' },
      { fullName: 'Activated', groupingString: 'Activated' },
      { fullName: 'Cancelled', label: '取消', groupingString: 'Draft' },
    ];
    retrieve('OrderStatus', own);
    retrieve('CaseOrigin', [{ fullName: '電話' }]);
    expect([run().status, run().status]).toEqual([0, 0]);

    const statuses = read('OrderStatus');
    expect(statuses.slice(0, 3)).toEqual(own);
    const editable = statuses
      .filter((value) => value.groupingString === 'Draft')
      .map((value) => value.fullName);
    expect(editable.sort()).toEqual(
      ['Draft', 'Pending Review', ...APPROVED_STATUSES, ...CLOSED_STATUSES].sort(),
    );
    expect(read('CaseOrigin').map((value) => value.fullName)).toEqual([
      '電話',
      'Portal Website',
      'Portal Automation',
    ]);
  });

  test.each([
    ['a list was not retrieved', [], 'Retrieve them'],
    [
      'Approved would lock the Order',
      [{ fullName: 'Approved', groupingString: 'Activated' }],
      'category Draft',
    ],
    [
      'Approved is inactive',
      [{ fullName: 'Approved', isActive: false, groupingString: 'Draft' }],
      'inactive',
    ],
  ])('changes nothing if %s', (_, statuses, message) => {
    retrieve('OrderStatus', statuses);
    retrieve('CaseOrigin', [{ fullName: 'Phone' }]);
    expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect([read('OrderStatus'), read('CaseOrigin')]).toEqual([statuses, [{ fullName: 'Phone' }]]);
  });
});
