export { showDemoDispatch } from './demo/dispatch.js';
export { loadDemo } from './demo/history.js';
export { prepareLiveDemo } from './demo/keep-alive.js';
