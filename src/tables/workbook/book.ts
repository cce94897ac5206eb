import { posix } from 'node:path';
import { userError } from '../../core/errors.js';
import { tooMany } from '../parts/grid.js';
import { TABLE_LIMITS } from '../parts/limits.js';
import { openArchive, type Archive } from './archive.js';
import type { XmlVisitor } from '../parts/xml.js';

/** What the sheets of an xlsx workbook share (ECMA-376, part 1, section 18). */
export interface Book {
  archive: Archive;
  sheets: { name: string; path: string; isHidden: boolean }[];
  strings: string[];
  /** For each cell style, whether it shows a number as a date or a time. */
  timeStyles: boolean[];
  countsFrom1904: boolean;
}

const WORKBOOK_PATH = 'xl/workbook.xml';
const BUILT_IN_TIME_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
] as const;

function isBuiltInTime(id: number): boolean {
  return BUILT_IN_TIME_FORMATS.some(([from, to]) => id >= from && id <= to);
}

function isTimeFormat(formatCode: string): boolean {
  return /[dyhs]|mmm/i.test(
    formatCode.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard/gi, ''),
  );
}

function readTimeStyles(archive: Archive, path: string): boolean[] {
  const custom = new Map<string | undefined, boolean>();
  const styles: boolean[] = [];
  let inCellStyles = false;
  archive.walk(path, {
    open(name, { numFmtId, formatCode }) {
      if (name === 'numFmt' && styles.length === 0) custom.set(numFmtId, isTimeFormat(formatCode ?? ''));
      if (name === 'cellXfs') inCellStyles = true;
      if (name === 'xf' && inCellStyles) styles.push(custom.get(numFmtId) ?? isBuiltInTime(Number(numFmtId)));
    },
    close: (name) => (inCellStyles &&= name !== 'cellXfs'),
  });
  return styles;
}

/** Joins the runs of a rich text, without the phonetic ones. */
export function richText(): Required<XmlVisitor> & { take(): string } {
  let joined = '';
  let isPhonetic = false;
  return {
    open: (name) => (isPhonetic ||= name === 'rPh'),
    close(name, text) {
      if (name === 'rPh') isPhonetic = false;
      if (name === 't' && !isPhonetic) joined += text;
    },
    take() {
      const text = joined.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
      joined = '';
      return text
        .replaceAll('\0', '')
        .replace(/\p{Cs}/gu, '\uFFFD')
        .trim();
    },
  };
}

function readStrings(archive: Archive, path: string): string[] {
  const strings: string[] = [];
  const text = richText();
  archive.walk(path, {
    open: text.open,
    close(name, content) {
      text.close(name, content);
      if (name === 'si' && strings.push(text.take()) > TABLE_LIMITS.workbookCells) throw tooMany('workbookCells');
    },
  });
  return strings;
}

export function openBook(bytes: Uint8Array): Book {
  const archive = openArchive(bytes);
  if (!archive.has(WORKBOOK_PATH)) {
    throw userError(
      'INVALID_INPUT',
      'This zip archive is no xlsx workbook. Unpack it, or save the sheet as xlsx or CSV.',
    );
  }
  const paths = new Map<string | undefined, string>();
  archive.walk('xl/_rels/workbook.xml.rels', {
    open(_, { Id, Type = '', Target = '' }) {
      const path = posix.resolve('/xl', Target).slice(1);
      paths.set(Id, path).set(`type ${posix.basename(Type)}`, path);
    },
  });
  const sheets: Book['sheets'] = [];
  let countsFrom1904 = false;
  archive.walk(WORKBOOK_PATH, {
    open(name, attributes) {
      if (name === 'workbookPr') countsFrom1904 ||= /^(1|true)$/.test(attributes.date1904 ?? '');
      if (name !== 'sheet') return;
      const path = paths.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]) ?? '';
      sheets.push({ name: attributes.name ?? '', path, isHidden: /hidden/i.test(attributes.state ?? '') });
    },
  });
  const strings = readStrings(archive, paths.get('type sharedStrings') ?? 'xl/sharedStrings.xml');
  return {
    archive,
    sheets,
    countsFrom1904,
    strings,
    timeStyles: readTimeStyles(archive, paths.get('type styles') ?? 'xl/styles.xml'),
  };
}
