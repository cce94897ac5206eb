import { BarChart, LineChart } from 'echarts/charts';
import { GridComponent, TooltipComponent } from 'echarts/components';
import { connect, init, use as register, type ECharts } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { useEffect, useRef, useState } from 'react';
import { exact } from '../text/numbers.js';
import type { Plot } from './plot.js';
import { seriesOf } from './series.js';
import { tooltipAt } from './tooltip.js';

register([BarChart, LineChart, GridComponent, TooltipComponent, SVGRenderer]);

// ECharts takes a line's height from the width of a Chinese character, which a font may lack.
const LABEL = { color: '#566373', fontSize: 11, lineHeight: 13 };
const RULE = { lineStyle: { color: '#aab4c0' } };

const MARGINS = { left: 60, right: 16, top: 10, bottom: 36 };
const CHARACTER_PX = 6.5;
const FEW_LABELS = 12;

/** Where many labels do not fit, every second or third is kept. ECharts would drop them unevenly. */
function labelFilter(ticks: readonly string[], widthPx: number) {
  const labelled = [...ticks.keys()].filter((index) => ticks[index] !== '');
  const labelPx =
    (1 + Math.max(...labelled.flatMap((index) => ticks[index]!.split('\n').map(({ length }) => length)))) *
    CHARACTER_PX;
  const roomPx = widthPx - MARGINS.left - MARGINS.right;
  const stride = labelled.length <= FEW_LABELS ? 1 : Math.ceil((labelled.length * labelPx) / roomPx);
  const kept = new Set(labelled.filter((_, rank) => rank % stride === 0));
  return (index: number) => kept.has(index);
}

function optionOf(plot: Plot, widthPx: number, heightPx: number) {
  const { x, traces, fitted, max } = plot;
  const numbers = {
    type: 'value',
    axisLabel: { ...LABEL, hideOverlap: true, formatter: (value: number) => exact(value) },
  };
  const across =
    'numbers' in x.ticks
      ? {
          ...numbers,
          min: 'dataMin',
          max: 'dataMax',
          minInterval: x.ticks.numbers.every(Number.isInteger) ? 1 : 0,
          splitLine: { show: false },
        }
      : {
          type: 'category',
          data: x.ticks,
          axisLabel: {
            ...LABEL,
            interval: x.ticks.length <= 25 || x.ticks.includes('') ? labelFilter(x.ticks, widthPx) : 'auto',
            hideOverlap: true,
          },
        };
  const edges = {
    type: 'category',
    show: false,
    boundaryGap: false,
    data: [...x.titles.keys(), x.titles.length],
    axisPointer: { show: false },
  };
  return {
    animation: false,
    textStyle: { fontFamily: getComputedStyle(document.body).fontFamily },
    // Fixed margins line the charts of a page up on one time axis.
    grid: { ...MARGINS, outerBoundsMode: 'none' },
    xAxis: [{ ...across, axisLine: { ...RULE, onZero: !('numbers' in x.ticks) } }, edges],
    yAxis: {
      ...numbers,
      scale: fitted,
      max,
      interval: max && max / 4,
      splitNumber: Math.round(heightPx / 42),
      axisLine: { show: false },
      axisTick: { show: false },
      splitLine: { lineStyle: { color: '#e9edf1' } },
    },
    tooltip: {
      trigger: 'axis',
      confine: true,
      transitionDuration: 0,
      padding: 8,
      formatter: ([point]: { dataIndex: number }[]) => tooltipAt(plot, point?.dataIndex ?? 0),
    },
    series: traces.flatMap((trace, index) => seriesOf(trace, index, x)),
  };
}

/** The only user of ECharts, which is loaded with the first chart. */
export default function Canvas({ plot }: { plot: Plot }) {
  const element = useRef<HTMLDivElement>(null);
  const chart = useRef<ECharts>();
  const [widthPx, setWidthPx] = useState<number>();

  useEffect(() => {
    const created = (chart.current = init(element.current, null, { renderer: 'svg' }));
    const observer = new ResizeObserver(() => {
      created.resize();
      setWidthPx(created.getWidth());
    });
    observer.observe(element.current!);
    return () => {
      observer.disconnect();
      created.dispose();
    };
  }, []);

  useEffect(() => {
    if (widthPx === undefined) return;
    chart.current!.setOption(optionOf(plot, widthPx, chart.current!.getHeight()), { notMerge: true });
    if (plot.group) connect((chart.current!.group = plot.group));
  }, [plot, widthPx]);

  return <div ref={element} className="canvas" />;
}
