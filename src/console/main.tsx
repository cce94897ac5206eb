import { createRoot } from 'react-dom/client';
import { Provider } from 'urql';
import { client } from './api/client.js';
import { watchForKeys } from './api/session.js';
import { App } from './shell/app.js';
import { keepFocusOnPage } from './shell/focus.js';
import './styles/base.css';
import './styles/layout.css';
import './styles/forms.css';
import './styles/figures.css';
import './styles/today.css';
import './styles/one-line.css';

await watchForKeys();
keepFocusOnPage();
createRoot(document.getElementById('root')!).render(
  <Provider value={client}>
    <App />
  </Provider>,
);
