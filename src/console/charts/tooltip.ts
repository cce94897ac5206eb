import { decimalsFor, fixed } from '../text/numbers.js';
import type { Plot } from './plot.js';

/** Built from text nodes and never from HTML, since users name the traces. */
function element(tag: string, className: string, ...children: (string | Node)[]) {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

export function tooltipAt({ x, traces, unit, ...plot }: Plot, index: number): HTMLElement {
  const decimals = plot.decimals ?? decimalsFor(traces.map(({ values }) => values[index]));
  const rows = traces
    .filter(({ shape, values }) => values[index] !== 0 || (shape !== 'bar' && shape !== 'hatched'))
    .map(({ name, color, shape, values, lower }) => {
      const swatch = element('i', `swatch ${shape}`);
      swatch.style.color = color;
      const from = lower ? `${fixed(lower[index], decimals)} to ` : '';
      return element(
        'div',
        '',
        swatch,
        element('span', '', name),
        element('b', '', from + fixed(values[index], decimals, unit)),
      );
    });
  return element('div', 'tooltip', element('strong', '', x.titles[index] ?? ''), ...rows);
}
