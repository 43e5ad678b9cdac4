import { loadPostcodes } from '../cli/postcodes.ts';
import { openPostcodes } from '../providers/japan-post.ts';
import { kenAll, kenAllRome, toShiftJis } from './support/postcodes.js';

const inSapporo = (code, town, latin) => [
  ...[code, '北海道', '札幌市\u3000中央区', town],
  ...['HOKKAIDO', 'SAPPORO SHI CHUO KU', latin],
];

const ROWS = [
  ['4980000', '愛知県', '弥富市', '以下に掲載がない場合', 'AICHI KEN', 'YATOMI SHI', 'IKANIKEISAIGANAIBAAI'],
  inSapporo('0600042', '大通西（１～１９丁目）', 'ODORINISHI(1-19-CHOME)'),
  inSapporo('0600001', '協和（８８、２７１、', 'KYOWA(88.271.'),
  inSapporo('0600001', '３４３（東）、４０４、', '343(HIGASHI).404.'),
  inSapporo('0600001', '４２７番地）', '427-BANCHI)'),
  inSapporo('0600001', '表町', 'OMOTEMACHI'),
  inSapporo('0600002', '見本ビル（高層棟）（１階）', 'MIHONBIRU(KOSOTO)(1-K'),
  inSapporo('0600003', '本町（東）', 'HONCHO(HIGASHI)'),
  inSapporo('0600003', '本町（西）', 'HONCHO(NISHI)'),
  inSapporo('0600004', '北町（１、２、', 'KITAMACHI(1.2.'),
  inSapporo('0600004', '南町', 'MINAMIMACHI'),
  [
    '3060433',
    '茨城県',
    '猿島郡\u3000境町',
    '境町の次に番地がくる場合',
    'IBARAKI KEN',
    'SAKAI',
    'SAKAINOTSUGI',
  ],
  ['1000301', '東京都', '利島村', '利島村一円', 'TOKYO TO', 'TOSHIMA MURA', 'TOSHIMAMURAICHIEN'],
  ['5220317', '滋賀県', '犬上郡\u3000多賀町', '一円', 'SHIGA KEN', 'TAGA CHO', 'ICHIEN'],
  ['4980000', '三重県', '桑名郡\u3000木曽岬町', '以下に掲載がない場合', 'MIE KEN', 'KISOSAKI CHO', 'IKANI'],
];

const utf8 = kenAll(ROWS).toString();

describe.each([
  ['utf_ken_all.csv', kenAll(ROWS)],
  ['KEN_ALL_ROME.CSV', kenAllRome(ROWS)],
  ['fifteen columns in Shift_JIS', toShiftJis(`${utf8}\x1a`)],
  ['a copy that an editor saved', Buffer.from(`\uFEFF${utf8.replace(/["\r]/g, '').trim()}`)],
])('%s', (_name, bytes) => {
  test.each([
    ['060-0042', ['北海道/札幌市中央区/大通西']],
    ['060-0001', ['北海道/札幌市中央区/協和', '北海道/札幌市中央区/表町']],
    ['060-0002', ['北海道/札幌市中央区/見本ビル']],
    ['060-0003', ['北海道/札幌市中央区/本町']],
    ['060-0004', ['北海道/札幌市中央区/北町', '北海道/札幌市中央区/南町']],
    ['498-0000', ['愛知県/弥富市/', '三重県/桑名郡木曽岬町/']],
    ['306-0433', ['茨城県/猿島郡境町/']],
    ['100-0301', ['東京都/利島村/']],
    ['522-0317', ['滋賀県/犬上郡多賀町/一円']],
    ['000-0000', []],
    ['060-0005', []],
    ['999-9999', []],
  ])('%s is %j', (code, expected) => {
    const areas = openPostcodes(bytes)(code);
    expect(areas.map(({ state, city, town }) => `${state}/${city}/${town}`)).toEqual(expected);
  });
});

test('Latin names come from the file that has them, without their notes', () => {
  const find = openPostcodes(kenAllRome(ROWS));
  const area = { postcode: '060-0042', state: '北海道', city: '札幌市中央区', town: '大通西' };
  const latin = { stateRoma: 'HOKKAIDO', cityRoma: 'SAPPORO SHI CHUO KU', townRoma: 'ODORINISHI' };

  expect(openPostcodes(kenAll(ROWS))('060-0042')).toEqual([area]);
  expect(find('060-0042')).toEqual([{ ...area, ...latin }]);
  const towns = ['060-0001', '060-0002', '498-0000'].flatMap(find).map(({ townRoma }) => townRoma);
  expect(towns).toEqual(['KYOWA', 'OMOTEMACHI', 'MIHONBIRU', undefined, undefined]);
});

test.each([
  ['nothing', '\r\n', 'it is empty'],
  ['an archive', 'PK\x03\x04', 'Unzip it'],
  ['a web page', '<!DOCTYPE html>', 'line 1 is not a row of a postcode file'],
  ['a header', `code,state,city,town\n${utf8}`, 'line 1 is not'],
  ['a code without its zero', utf8.replace('"0600042"', '600042'), 'line 2 is not a row of utf_ken_all.csv'],
  ['a download cut short', utf8.slice(0, -8), `line ${ROWS.length} is not`],
  ['UTF-16', Buffer.from(`\uFEFF${utf8}`, 'utf16le'), 'neither UTF-8 nor Shift_JIS'],
])('a file that holds %s is refused', (_name, content, words) => {
  expect(() => openPostcodes(Buffer.from(content))).toThrow(words);
});

test('a missing file is named with its setting', () => {
  expect(() => loadPostcodes('nowhere.csv')).toThrow('POSTCODE_FILE names nowhere.csv, but no such file');
});
