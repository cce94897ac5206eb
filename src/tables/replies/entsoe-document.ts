import { walkXml } from '../parts/xml.js';
import { damagedReply } from './damaged.js';

/** An element's own facts: the text of each element inside it, by name. */
type Facts = Map<string, string>;

export interface Period {
  facts: Facts;
  points: Facts[];
}

export interface TimeSeries {
  facts: Facts;
  periods: Period[];
}

/** A market document of IEC 62325-451, in which ENTSO-E's API answers. */
export function parseMarketDocument(text: string): { root: string; facts: Facts; series: TimeSeries[] } {
  const document = { root: '', facts: new Map<string, string>(), series: [] as TimeSeries[] };
  const open = [document.facts];
  const isPart = (name: string) => ['TimeSeries', 'Period', 'Point'].includes(name);
  try {
    walkXml([text.trimStart()], {
      open(name) {
        document.root ||= name;
        if (!isPart(name)) return;
        const facts: Facts = new Map();
        const series = document.series.at(-1);
        if (name === 'TimeSeries') document.series.push({ facts, periods: [] });
        else if (name === 'Period') series?.periods.push({ facts, points: [] });
        else series?.periods.at(-1)?.points.push(facts);
        open.push(facts);
      },
      close: (name, held) => void (isPart(name) ? open.pop() : open.at(-1)!.set(name, held.trim())),
    });
  } catch (error) {
    throw damagedReply((error as Error).message.slice(0, 200).replace(/\.$/, ''));
  }
  return document;
}
