export const code = (text) => `\`${text}\``;

export function table(headings, rows) {
  const line = (cells) =>
    `| ${cells.map((cell = '') => cell.replaceAll('|', '\\|').replaceAll('\n', ' ')).join(' | ')} |`;
  return [headings, headings.map(() => '-'), ...rows].map(line).join('\n');
}

export function section(level, title, ...parts) {
  return [`${'#'.repeat(level)} ${title}`, ...parts.flat()].join('\n\n');
}
