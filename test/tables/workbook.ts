import { strToU8, zipSync } from 'fflate';

/** Cell styles: 1 is a built-in date, 2 a custom date, 3 a time of day, 4 a number whose format names a unit. */
const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy\\ hh:mm"/>
<numFmt numFmtId="165" formatCode="[Red]0.0&quot; MWh&quot;"/></numFmts><cellStyleXfs><xf numFmtId="22"/></cellStyleXfs>
<cellXfs>${[0, 22, 164, 20, 165].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`;

function cellXml(cell) {
  if (cell === null) return '<c/>';
  if (typeof cell === 'number') return `<c><v>${cell}</v></c>`;
  if (typeof cell === 'string') return `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
  return cell.xml ?? `<c s="${cell.style}"><v>${cell.value}</v></c>`;
}

/** The parts of a workbook, written by hand so that tests control what no library would write. */
export function workbookParts(sheets, { date1904 = false, strings = '' } = {}) {
  const list = Object.entries<unknown[][]>(sheets);
  const each = (xml) => list.map(xml).join('');
  const state = (name) => (name.startsWith('hidden') ? 'hidden' : 'visible');
  return {
    'xl/workbook.xml': `<workbook><workbookPr date1904="${date1904}"/><sheets>${each(([name], id) => `<sheet name="${name}" state="${state(name)}" r:id="r${id}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, id) => `<Relationship Id="r${id}" Target="sheets/${id}.xml"/>`)}</Relationships>`,
    'xl/styles.xml': STYLES,
    'xl/sharedStrings.xml': `<sst>${strings}</sst>`,
    ...Object.fromEntries(
      list.map(([, rows], id) => [
        `xl/sheets/${id}.xml`,
        `<worksheet><sheetData>${rows.map((cells) => `<row>${cells.map(cellXml).join('')}</row>`).join('')}</sheetData></worksheet>`,
      ]),
    ),
  };
}

export function zipped(parts, level = 1) {
  return zipSync(Object.fromEntries(Object.entries<string>(parts).map(([path, xml]) => [path, strToU8(xml)])), {
    level,
  });
}

export const workbook = (sheets, options?) => zipped(workbookParts(sheets, options));
