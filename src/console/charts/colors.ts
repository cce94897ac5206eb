/** One colour for each kind of asset, wherever it appears. */
export const COLORS = {
  grid: '#7d8ca3',
  export: '#b4bfce',
  load: '#17222e',
  gas: '#c8693f',
  wind: '#2f86b8',
  pv: '#e6b432',
  link: '#8566b5',
  storage: '#2f9e77',
  charge: '#93d2ba',
  interruption: '#cf6a9a',
  shiftable: '#9a7b5a',
  reserve: '#8a7a2e',
  alarm: '#c0362c',
  accent: '#1f6f8b',
};

const OTHERS = [COLORS.accent, '#d98a2b', '#6b4fa0', '#4d9a4a', '#c2527f', '#55606e'];

/** Colours for things that are not assets, such as runs. */
export const nthColor = (index: number) => OTHERS[index % OTHERS.length]!;
