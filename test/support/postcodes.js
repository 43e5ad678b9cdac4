// Made-up rows in the forms of Japan Post's two files. A row is [code, state, city, town, and the same in Latin].
const quoted = (fields) => fields.map((field) => `"${field}"`).join();

let shiftJisOf;

/** Node decodes Shift_JIS but cannot encode it, so the table is read backwards. */
export function toShiftJis(text) {
  if (!shiftJisOf) {
    shiftJisOf = new Map();
    const decoder = new TextDecoder('shift_jis');
    for (let pair = 0xeaff; pair >= 0x8140; pair--) {
      const bytes = Buffer.from([pair >> 8, pair & 0xff]);
      shiftJisOf.set(decoder.decode(bytes), bytes.toString('latin1'));
    }
  }
  return Buffer.from(
    text.replace(/\P{ASCII}/gu, (character) => shiftJisOf.get(character)),
    'latin1',
  );
}

const KANA = ['ホッカイドウ', 'サッポロシチュウオウク', 'オオドオリヒガシ'];

export const kenAll = (rows) =>
  Buffer.from(
    rows
      .map(([code, ...names]) => {
        const japanese = names.slice(0, 3).map((name) => name.replaceAll('\u3000', ''));
        return `01101,${quoted([`${code.slice(0, 3)}  `, code, ...KANA, ...japanese])},0,0,0,0,0,0\r\n`;
      })
      .join(''),
  );

export const kenAllRome = (rows) => toShiftJis(rows.map((row) => `${quoted(row)}\r\n`).join(''));
