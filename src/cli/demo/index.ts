export { showDemoDispatch } from './dispatch.js';
export { loadDemo } from './history.js';
export { prepareLiveDemo } from './keep-alive.js';
