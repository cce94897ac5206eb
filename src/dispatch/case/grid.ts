export { GRID_KEY, hasImbalancePrices } from '../assets/grid/fields.js';
