import type { BarSeriesOption, LineSeriesOption } from 'echarts/charts';
import type { Axis, Trace } from './plot.js';

const HATCH = { symbol: 'rect', dashArrayX: [1, 0], dashArrayY: [2, 4], rotation: -Math.PI / 4 };

/** The ECharts series that draw one trace. They carry no names: legends and tooltips are drawn apart. */
export function seriesOf(trace: Trace, index: number, { ticks }: Axis): (BarSeriesOption | LineSeriesOption)[] {
  const { color, shape, values, lower = [], initial } = trace;
  const place = (numbers: Trace['values']) =>
    numbers.map((value, at) => ('numbers' in ticks ? [ticks.numbers[at]!, value] : value));
  const still = { silent: true, emphasis: { disabled: true } };

  if (shape === 'bar' || shape === 'hatched') {
    const itemStyle = shape === 'bar' ? { color } : { color: `${color}18`, decal: { ...HATCH, color } };
    return [
      { ...still, type: 'bar', stack: 'bars', barCategoryGap: '12%', barMaxWidth: 90, itemStyle, data: place(values) },
    ];
  }

  const line = { ...still, type: 'line', color, symbol: 'none' } as const;
  if (shape === 'band') {
    const edge = { ...line, stack: `band ${index}`, stackStrategy: 'all', lineStyle: { width: 0 } } as const;
    const widths = values.map((value, at) => (value === null ? null : value - (lower[at] ?? 0)));
    return [
      { ...edge, data: place(lower) },
      { ...edge, areaStyle: { color, opacity: 0.18 }, data: place(widths) },
    ];
  }

  const drawn = {
    ...line,
    z: 3,
    lineStyle: { width: values.length > 400 ? 1 : 2, type: trace.dash ?? 'solid' },
  } as const;
  // The tooltip follows the periods, so a line on their edges has an unseen twin on the periods.
  const twin = { ...line, lineStyle: { width: 0 }, data: place(values) };
  if (initial !== undefined) return [twin, { ...drawn, xAxisIndex: 1, data: [initial, ...values] }];
  if (shape === 'step' && !('numbers' in ticks))
    return [twin, { ...drawn, xAxisIndex: 1, step: 'end', data: [...values, values.at(-1)] }];
  // A value between two gaps has no line to show it.
  const isAlone = (at: number) => values[at - 1] == null && values[at + 1] == null;
  const hasDots = shape === 'dots' || values.some((value, at) => value !== null && isAlone(at));
  return [
    {
      ...drawn,
      step: shape === 'step' && 'end',
      symbol: hasDots ? 'circle' : 'none',
      showAllSymbol: true,
      symbolSize: (_, { dataIndex }) => (shape === 'dots' ? 7 : isAlone(dataIndex) ? 4 : 0),
      data: place(values),
    },
  ];
}
