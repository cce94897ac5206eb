export { showDemoDispatch } from './demo/dispatch.js';
export { loadDemo } from './demo/history.js';
